package dev.sigscan.daemon.internal.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Identifies this process's mount namespace. Two processes in the same one mean the same file by
 * the same path.
 */
public final class MountNamespace {
  private MountNamespace() {}

  /** The kernel's name for that of this process, such as {@code mnt:[4026531841]}. */
  public static String own() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/ns/mnt")).toString();
    } catch (IOException noNamespaces) {
      return "";
    }
  }
}
