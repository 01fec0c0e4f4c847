package dev.sigscan.internal.executable.pe;

import dev.sigscan.internal.executable.binary.Struct;
import java.nio.charset.StandardCharsets;

/** A row of the section table of a Windows program, as declared. */
public record PeSectionHeader(Struct fields) {
  static final int SIZE = 40;

  /** The name without the zero bytes that pad it, a character for each byte. */
  public String name() {
    byte[] name = new byte[8];
    fields.bytes().get(0, name);
    int length = name.length;
    while (length > 0 && name[length - 1] == 0) {
      length--;
    }
    return new String(name, 0, length, StandardCharsets.ISO_8859_1);
  }

  public long virtualSize() {
    return fields.u32(8);
  }

  public long address() {
    return fields.u32(12);
  }

  public long rawSize() {
    return fields.u32(16);
  }

  public long rawOffset() {
    return fields.u32(20);
  }

  public long characteristics() {
    return fields.u32(36);
  }
}
