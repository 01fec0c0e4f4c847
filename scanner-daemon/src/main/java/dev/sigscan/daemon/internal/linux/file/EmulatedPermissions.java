package dev.sigscan.daemon.internal.linux.file;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.Native;
import dev.sigscan.daemon.internal.linux.Credentials;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Checks a client's file permissions in a process that cannot take the client's ids. It applies the
 * kernel's rules (acl(5)) to the owner, mode and access control list of each file and folder, and
 * refuses whatever it cannot decide.
 */
final class EmulatedPermissions extends Permissions {
  /**
   * The file systems on which those rules are the whole truth: ext2 to ext4, XFS, Btrfs, F2FS, ZFS,
   * tmpfs, ramfs, overlay, SquashFS, EROFS, FAT, exFAT and ISO 9660. A server has rules of its own.
   */
  private static final Set<Long> LOCAL_FILE_SYSTEMS =
      Set.of(
          0xef53L,
          0x58465342L,
          0x9123683eL,
          0xf2f52010L,
          0x2fc12fc1L,
          0x01021994L,
          0x858458f6L,
          0x794c7630L,
          0x73717368L,
          0xe0f5e1e2L,
          0x4d44L,
          0x2011bab0L,
          0x9660L);

  private static final byte[] ACL_ATTRIBUTE = "system.posix_acl_access\0".getBytes(US_ASCII);
  private static final int ACL_VERSION = 2;
  private static final int ENTRY_BYTES = 8;
  private static final int NAMED_USER = 0x02;
  private static final int OWNING_GROUP = 0x04;
  private static final int NAMED_GROUP = 0x08;
  private static final int ENODATA = 61;
  private static final int EOPNOTSUPP = 95;

  private record AclEntry(int tag, int permissions, int id) {}

  private final Credentials client;

  EmulatedPermissions(Credentials client) {
    this.client = client;
  }

  @Override
  void require(PathDescriptor object, int permission) throws IOException {
    if (!LOCAL_FILE_SYSTEMS.contains(object.fileSystem()) || (granted(object) & permission) == 0) {
      throw new AccessDeniedException(object.path().toString());
    }
  }

  private int granted(PathDescriptor object) throws IOException {
    FileStatus status = object.status();
    if (status.owner() == client.user()) {
      return status.mode() >> 6;
    }
    // With an ACL the group's bits are its mask, and Linux ignores an ACL whose mask is empty.
    int mask = (status.mode() >> 3) & 7;
    List<AclEntry> acl = mask == 0 ? List.of() : acl(object);
    if (acl.isEmpty()) {
      return client.isIn(status.group()) ? mask : status.mode();
    }
    boolean inGroup = false;
    int ofGroups = 0;
    for (AclEntry entry : acl) {
      if (entry.tag() == NAMED_USER && entry.id() == client.user()) {
        return entry.permissions() & mask;
      } else if ((entry.tag() == OWNING_GROUP && client.isIn(status.group()))
          || (entry.tag() == NAMED_GROUP && client.isIn(entry.id()))) {
        inGroup = true;
        ofGroups |= entry.permissions();
      }
    }
    return inGroup ? ofGroups & mask : status.mode();
  }

  private static List<AclEntry> acl(PathDescriptor object) throws IOException {
    byte[] handle = RawPaths.terminated(object.handle());
    long size = LibC.getxattr(handle, ACL_ATTRIBUTE, new byte[1], 0);
    if (size < 0 && (Native.getLastError() == ENODATA || Native.getLastError() == EOPNOTSUPP)) {
      return List.of();
    }
    ByteBuffer stored = ByteBuffer.allocate((int) Math.max(size, 0)).order(ByteOrder.LITTLE_ENDIAN);
    if (size < Integer.BYTES
        || LibC.getxattr(handle, ACL_ATTRIBUTE, stored.array(), size) != size
        || stored.getInt() != ACL_VERSION) {
      throw new AccessDeniedException(object.path().toString());
    }
    List<AclEntry> entries = new ArrayList<>();
    while (stored.remaining() >= ENTRY_BYTES) {
      entries.add(new AclEntry(stored.getChar(), stored.getChar(), stored.getInt()));
    }
    return entries;
  }
}
