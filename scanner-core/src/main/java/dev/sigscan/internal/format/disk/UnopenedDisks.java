package dev.sigscan.internal.format.disk;

import static dev.sigscan.internal.format.Magic.hex;
import static dev.sigscan.internal.format.Magic.text;
import static dev.sigscan.internal.format.UnopenedFormat.isBetween;
import static dev.sigscan.internal.format.UnopenedFormat.isPowerOfTwo;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.UnopenedFormat;
import java.io.IOException;
import java.util.List;

/**
 * The table of disk images, then partition tables, then file systems that are recognised but have
 * no reader. Where a disk fits several rows, the first names its type.
 */
public final class UnopenedDisks {
  private static final String CD_SYNC = "\0" + "\377".repeat(10) + "\0";
  private static final long CRAMFS_MAGIC = 0x28cd3d45;
  private static final long LARGEST_DMG = 1L << 44;

  public static final List<Format> ALL =
      List.of(
          // Sparse images for fastboot.
          new UnopenedFormat("Android sparse image", hex("3aff26ed0100"))
              .where(file -> isBetween(file.little(8, 2), 28, 255)),
          new AndroidSuper(),
          // PowerISO's compressed disc images.
          new UnopenedFormat(
              "DAA", text("DAA" + "\0".repeat(13)), text("DAA VOL" + "\0".repeat(9))),
          // Apple disk images. Their header is at their end, and is found by the search for
          // embedded files, which spares every other file a read there.
          new UnopenedFormat("DMG", FileType.DMG, text("koly\0\0\0\4\0\0\2\0"))
              .embeddableWhere(UnopenedDisks::isDmg),
          // EnCase's forensic images.
          new UnopenedFormat(
              "EWF", text("EVF\t\r\n\377\0"), text("LVF\t\r\n\377\0"), text("EVF2\r\n\201\0")),
          // UltraISO's compressed disc images.
          new UnopenedFormat("ISZ", text("IsZ!"))
              .where(
                  file ->
                      file.byteAt(4) >= 48 && file.byteAt(5) == 1 && file.little(10, 2) == 2048),
          // Parallels' disk images.
          new UnopenedFormat(
              "Parallels", text("WithoutFreeSpace\2\0\0\0"), text("WithouFreSpacExt\2\0\0\0")),
          // QEMU's disk images: QCOW, QCOW2 and QED.
          new UnopenedFormat("QCOW", text("QFI\373"), text("QED\0"))
              .where(
                  file ->
                      file.has(0, "QED")
                          ? isPowerOfTwo(file.little(4, 4), 4096, 1 << 26)
                          : isBetween(file.big(4, 4), 1, 3)),
          // CD images with sectors of 2352 bytes, whose headers and checksums break up every file.
          new UnopenedFormat("raw CD image", text(CD_SYNC))
              .where(file -> file.has(2352, CD_SYNC) || file.has(2448, CD_SYNC)),
          // VirtualBox's disk images.
          new UnopenedFormat("VDI", hex("7f10dabe").at(64))
              .where(file -> file.little(68, 2) <= 1 && file.little(70, 2) <= 1),
          new Vhd(),
          // Hyper-V's disk images. Either of the two headers is enough.
          new UnopenedFormat("VHDX", text("vhdxfile"))
              .where(file -> file.has(64 << 10, "head") || file.has(128 << 10, "head")),
          // VMware's sparse disk images. A flat one is a text and a raw disk.
          new UnopenedFormat("VMDK", text("KDMV"), text("COWD"))
              .where(file -> isBetween(file.little(4, 4), 1, 3)),
          // Disks with an Apple partition map.
          new UnopenedFormat("APM", FileType.APM, text("ER")).where(UnopenedDisks::isApm),
          // Disks with a GUID partition table. One with 4 KiB sectors is known by its protective
          // MBR.
          new UnopenedFormat("GPT", FileType.GPT, text("EFI PART").at(512))
              .where(
                  file ->
                      file.little(520, 4) == 0x10000 && isBetween(file.little(524, 4), 92, 512)),
          new Mbr(),
          // Apple's file system.
          new UnopenedFormat("APFS", text("NXSB").at(32))
              .where(file -> isPowerOfTwo(file.little(36, 4), 4096, 1 << 16)),
          new Btrfs(),
          // Compressed ROM file systems, in either byte order.
          new UnopenedFormat("cramfs", text("Compressed ROMFS").at(16))
              .embeddableWhere(
                  file -> file.little(0, 4) == CRAMFS_MAGIC || file.big(0, 4) == CRAMFS_MAGIC),
          // The enhanced read-only file system.
          new UnopenedFormat("EROFS", hex("e2e1f5e0").at(1024)).where(UnopenedDisks::isErofs),
          // exFAT file systems.
          new UnopenedFormat("exFAT", text("EXFAT   ").at(3))
              .where(file -> file.little(11, 8) == 0 && isBetween(file.byteAt(108), 9, 12)),
          // The file systems ext2, ext3 and ext4.
          new UnopenedFormat("ext", hex("53ef").at(1080)).where(UnopenedDisks::isExt),
          // The flash-friendly file system.
          new UnopenedFormat("F2FS", hex("1020f5f2").at(1024))
              .where(file -> isBetween(file.little(1032, 4), 9, 16)),
          new Fat(),
          // Apple's HFS and HFS+.
          new UnopenedFormat(
                  "HFS",
                  FileType.PART_HFSPLUS,
                  text("H+\0\4").at(1024),
                  text("HX\0\5").at(1024),
                  text("BD").at(1024))
              .where(UnopenedDisks::isHfs),
          // The journalling flash file system, in either byte order.
          new UnopenedFormat("JFFS2", hex("8519"), hex("1985")).where(UnopenedDisks::isJffs2),
          // NTFS file systems.
          new UnopenedFormat("NTFS", text("NTFS    ").at(3))
              .where(file -> isPowerOfTwo(file.little(11, 2), 256, 4096) && file.size() > 512),
          // Microsoft's resilient file system.
          new UnopenedFormat("ReFS", text("ReFS\0\0\0\0").at(3))
              .where(file -> file.has(16, "FSRS")),
          new SquashFs(),
          // UBI flash images, and the UBIFS file systems in them. The number is the first node's
          // length, 4096, and its type, a superblock.
          new UnopenedFormat("UBI", text("UBI#\1\0\0\0"), hex("31181006"))
              .where(file -> file.has(0, "UBI#") || file.little(16, 5) == 0x06_0000_1000L),
          // Disc images that have only a UDF tree.
          new UnopenedFormat("UDF", FileType.UDF, text("BEA01").at(32769))
              .where(file -> file.byteAt(32768) == 0 && file.byteAt(32774) == 1),
          // UEFI firmware volumes, also inside a capsule or a flash image. The magics name the
          // three versions of their file system.
          new UnopenedFormat(
                  "UEFI firmware",
                  hex("d954937a68044a4481ce0bf617d890df").at(16),
                  hex("78e58c8c3d8a1c4f9935896185c32dd3").at(16),
                  hex("7ac07354cb3dca4dbd6f1e9689e7349a").at(16))
              .embeddableWhere(file -> file.has(40, "_FVH") && isBetween(file.byteAt(55), 1, 2)),
          // XFS file systems.
          new UnopenedFormat("XFS", text("XFSB"))
              .where(file -> isPowerOfTwo(file.big(4, 4), 512, 1 << 16)));

  private UnopenedDisks() {}

  private static boolean isApm(HeaderProbe file) throws IOException {
    long block = file.big(2, 2);
    return isPowerOfTwo(block, 512, 4096) && (file.has(512, "PM\0\0") || file.has(block, "PM\0\0"));
  }

  private static boolean isExt(HeaderProbe file) throws IOException {
    long inodes = file.little(1024, 4);
    long firstDataBlock = file.little(1044, 4);
    long blockShift = file.little(1048, 4);
    long blocksPerGroup = file.little(1056, 4);
    long inodesPerGroup = file.little(1064, 4);
    long revision = file.little(1100, 4);
    return isBetween(inodesPerGroup, 1, inodes)
        && inodes % inodesPerGroup == 0
        && firstDataBlock <= 1
        && blockShift <= 6
        && blocksPerGroup > 0
        && revision <= 1;
  }

  private static boolean isHfs(HeaderProbe file) throws IOException {
    if (!file.has(1024, "BD")) {
      return isPowerOfTwo(file.big(1064, 4), 512, 1 << 30);
    }
    long bitmapStart = file.big(1038, 2);
    long block = file.big(1044, 4);
    int nameLength = file.byteAt(1060);
    return bitmapStart == 3
        && isBetween(block, 512, 1 << 25)
        && block % 512 == 0
        && isBetween(nameLength, 1, 27);
  }

  private static boolean isErofs(HeaderProbe file) throws IOException {
    int blockBits = file.byteAt(1036);
    int extraSlots = file.byteAt(1037);
    return isBetween(blockBits, 9, 16) && extraSlots < 16;
  }

  private static boolean isJffs2(HeaderProbe file) throws IOException {
    long stored = file.byteAt(0) == 0x85 ? file.little(8, 4) : file.big(8, 4);
    // A node's checksum is a CRC-32 without the inversions, and so differs from one by this.
    long crcOfZeros = 0x6522df69;
    return stored == (file.crc32(0, 8) ^ crcOfZeros);
  }

  /** The list of blocks is in a property list, or in old images in a resource fork. */
  private static boolean isDmg(HeaderProbe file) throws IOException {
    long dataSize = file.big(32, 8);
    long resourceSize = file.big(48, 8);
    long listSize = file.big(224, 8);
    return isBetween(dataSize, 1, LARGEST_DMG)
        && (isBetween(listSize, 1, LARGEST_DMG) || isBetween(resourceSize, 1, LARGEST_DMG));
  }
}
