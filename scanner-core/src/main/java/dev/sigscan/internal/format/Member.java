package dev.sigscan.internal.format;

/**
 * What a container says of one member. The name is untrusted text, and never a path on disk.
 *
 * @param packedSize its size in the container, or {@link #UNKNOWN}
 * @param size its size once unpacked, or {@link #UNKNOWN}
 * @param crc its CRC-32, or {@link #UNKNOWN}
 */
public record Member(String name, long packedSize, long size, long crc) {
  public static final long UNKNOWN = -1;

  public static Member named(String name) {
    return new Member(name, UNKNOWN, UNKNOWN, UNKNOWN);
  }
}
