package dev.sigscan.internal.filetype;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Content that has these bytes at this offset is of this type: a {@code .ftm} rule of kind 0. */
@SuppressWarnings("ArrayRecordComponent") // Rules are never compared.
public record TypeRule(long offset, byte[] magic, FileType type) {
  static TypeRule of(long offset, String magic, FileType type) {
    return new TypeRule(offset, magic.getBytes(StandardCharsets.ISO_8859_1), type);
  }

  boolean matches(byte[] head) {
    return offset >= 0
        && offset <= head.length - magic.length
        && Arrays.equals(head, (int) offset, (int) offset + magic.length, magic, 0, magic.length);
  }
}
