package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * What {@code statx} says about a file.
 *
 * @param mode the type and permission bits
 * @param owner the owner's user id
 * @param group the owning group's id
 * @param size the size in bytes
 * @param blocks the number of 512-byte blocks in use
 * @param device the file system's device, which with {@code inode} is the file's identity
 * @param inode the file's number on its device
 * @param links the number of names that it has
 * @param modifiedNanos the mtime, in nanoseconds since 1970
 * @param changedNanos the ctime, which no program can set
 */
public record FileStatus(
    int mode,
    int owner,
    int group,
    long size,
    long blocks,
    long device,
    long inode,
    int links,
    long modifiedNanos,
    long changedNanos) {
  private static final int AT_FDCWD = -100;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int STATX_BASIC_STATS = 0x7ff;

  // The layout of struct statx, which is the same on every architecture.
  private static final int STRUCT_BYTES = 256;
  private static final int LINKS_AT = 16;
  private static final int OWNER_AT = 20;
  private static final int GROUP_AT = 24;
  private static final int MODE_AT = 28;
  private static final int INODE_AT = 32;
  private static final int SIZE_AT = 40;
  private static final int BLOCKS_AT = 48;
  private static final int CHANGED_AT = 96;
  private static final int MODIFIED_AT = 112;
  private static final int DEVICE_AT = 136;

  private static final int TYPE_MASK = 0xf000;
  private static final int FIFO = 0x1000;
  private static final int FOLDER = 0x4000;
  private static final int REGULAR = 0x8000;
  private static final int LINK = 0xa000;
  private static final int SOCKET = 0xc000;

  /** Asks about a descriptor; the path is for error messages. */
  static FileStatus of(int descriptor, Path path) throws IOException {
    return ask(descriptor, new byte[1], AT_EMPTY_PATH, path);
  }

  /** Asks about a path, without following a symbolic link in its last name. */
  public static FileStatus of(Path path) throws IOException {
    return ask(AT_FDCWD, RawPaths.terminated(path), AT_SYMLINK_NOFOLLOW, path);
  }

  private static FileStatus ask(int base, byte[] name, int flags, Path path) throws IOException {
    byte[] struct = new byte[STRUCT_BYTES];
    if (LibC.statx(base, name, flags, STATX_BASIC_STATS, struct) != 0) {
      throw LibC.lastFailure(path);
    }
    ByteBuffer fields = ByteBuffer.wrap(struct).order(ByteOrder.nativeOrder());
    return new FileStatus(
        fields.getChar(MODE_AT),
        fields.getInt(OWNER_AT),
        fields.getInt(GROUP_AT),
        fields.getLong(SIZE_AT),
        fields.getLong(BLOCKS_AT),
        fields.getLong(DEVICE_AT),
        fields.getLong(INODE_AT),
        fields.getInt(LINKS_AT),
        nanos(fields, MODIFIED_AT),
        nanos(fields, CHANGED_AT));
  }

  private static long nanos(ByteBuffer fields, int at) {
    return fields.getLong(at) * 1_000_000_000L + fields.getInt(at + Long.BYTES);
  }

  /** Whether both describe one file, under whatever names. */
  public boolean isSameFile(FileStatus other) {
    return device == other.device && inode == other.inode;
  }

  /** Whether both describe one file, with no sign of a change between them. */
  public boolean isSameVersion(FileStatus other) {
    return isSameFile(other)
        && size == other.size
        && modifiedNanos == other.modifiedNanos
        && changedNanos == other.changedNanos;
  }

  /** The same without the ctime, which a rename or the removal of another name sets. */
  public boolean looksUnchanged(FileStatus now) {
    return isSameFile(now) && size == now.size && modifiedNanos == now.modifiedNanos;
  }

  public boolean isFolder() {
    return (mode & TYPE_MASK) == FOLDER;
  }

  public boolean isLink() {
    return (mode & TYPE_MASK) == LINK;
  }

  public boolean isRegular() {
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
