package dev.sigscan.daemon.internal.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * What {@code statx} says about an open descriptor.
 *
 * @param mode the type and permission bits
 * @param owner the owner's user id
 * @param group the owning group's id
 * @param size the size in bytes
 * @param blocks the number of 512-byte blocks in use
 */
public record FileStatus(int mode, int owner, int group, long size, long blocks) {
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int STATX_BASIC_STATS = 0x7ff;

  // The layout of struct statx, which is the same on every architecture.
  private static final int STRUCT_BYTES = 256;
  private static final int OWNER_AT = 20;
  private static final int GROUP_AT = 24;
  private static final int MODE_AT = 28;
  private static final int SIZE_AT = 40;
  private static final int BLOCKS_AT = 48;

  private static final int TYPE_MASK = 0xf000;
  private static final int FIFO = 0x1000;
  private static final int FOLDER = 0x4000;
  private static final int REGULAR = 0x8000;
  private static final int LINK = 0xa000;
  private static final int SOCKET = 0xc000;

  /** Asks about a descriptor; the path is for error messages. */
  static FileStatus of(int descriptor, Path path) throws IOException {
    byte[] struct = new byte[STRUCT_BYTES];
    if (LibC.statx(descriptor, new byte[1], AT_EMPTY_PATH, STATX_BASIC_STATS, struct) != 0) {
      throw LibC.lastFailure(path);
    }
    ByteBuffer fields = ByteBuffer.wrap(struct).order(ByteOrder.nativeOrder());
    return new FileStatus(
        fields.getChar(MODE_AT),
        fields.getInt(OWNER_AT),
        fields.getInt(GROUP_AT),
        fields.getLong(SIZE_AT),
        fields.getLong(BLOCKS_AT));
  }

  public boolean isFolder() {
    return (mode & TYPE_MASK) == FOLDER;
  }

  boolean isLink() {
    return (mode & TYPE_MASK) == LINK;
  }

  boolean isRegular() {
    return (mode & TYPE_MASK) == REGULAR;
  }

  /** The type in words, for messages. */
  String kind() {
    return switch (mode & TYPE_MASK) {
      case REGULAR -> "a regular file";
      case FOLDER -> "a folder";
      case LINK -> "a symbolic link";
      case FIFO -> "a FIFO";
      case SOCKET -> "a socket";
      default -> "a device";
    };
  }
}
