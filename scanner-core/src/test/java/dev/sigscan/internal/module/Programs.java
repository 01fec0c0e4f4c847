package dev.sigscan.internal.module;

import dev.sigscan.internal.Peers;
import java.nio.file.Path;

/** Real programs, from the Debian packages named beside them. */
final class Programs {
  // python3-distlib: built by Microsoft's tools, with resources, a rich header and a PDB path.
  static final String LAUNCHER_32 = "/usr/lib/python3/dist-packages/distlib/t32.exe";
  static final String LAUNCHER_64 = "/usr/lib/python3/dist-packages/distlib/t64.exe";
  static final String LAUNCHER_ARM = "/usr/lib/python3/dist-packages/distlib/t64-arm.exe";
  // nsis-common: has exports.
  static final String LIBRARY = "/usr/share/nsis/Plugins/x86-unicode/System.dll";
  // shim-helpers-amd64-signed: has a signature and long section names.
  static final String SIGNED = "/usr/lib/shim/fbx64.efi.signed";
  // coreutils.
  static final String ELF = "/bin/ls";

  private Programs() {}

  static Path require(String program) {
    Peers.require(program);
    return Path.of(program);
  }
}
