package dev.sigscan.internal.format.program;

import dev.sigscan.internal.format.HeaderProbe;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Packed macOS programs, known by the names of their segments. */
public final class PackedMachO extends PackedProgram {
  private static final int MOST_SEGMENTS = 16;

  public PackedMachO() {
    super("packed Mach-O");
  }

  @Override
  @Nullable String packer(HeaderProbe probe) throws IOException {
    boolean wide = probe.has(0, "\317\372\355\376");
    if (!wide && !probe.has(0, "\316\372\355\376")) {
      return null;
    }
    long command = wide ? 32 : 28;
    for (int i = 0; i < MOST_SEGMENTS && probe.little(command, 4) == (wide ? 0x19 : 1); i++) {
      if (probe.has(command + 8, "__XHDR\0") || probe.has(command + 8, "UPX_DATA\0")) {
        return "UPX";
      } else if (probe.has(command + 8, "__MPRESS__")) {
        return "MPRESS";
      }
      command += probe.little(command + 4, 4);
    }
    return null;
  }
}
