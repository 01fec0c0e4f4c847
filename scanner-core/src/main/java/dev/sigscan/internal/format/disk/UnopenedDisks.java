package dev.sigscan.internal.format.disk;

import static dev.sigscan.internal.format.Magic.hex;
import static dev.sigscan.internal.format.Magic.text;
import static dev.sigscan.internal.format.UnopenedFormat.isBetween;
import static dev.sigscan.internal.format.UnopenedFormat.isPowerOfTwo;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.UnopenedFormat;
import java.util.List;

/**
 * The table of disk images, then partition tables, then file systems that are recognised but have
 * no reader. Where a disk fits several rows, the first names its type.
 */
public final class UnopenedDisks {
  public static final List<Format> ALL =
      List.of(
          // Sparse images for fastboot.
          new UnopenedFormat("Android sparse image", hex("3aff26ed0100"))
              .where(file -> isBetween(file.little(8, 2), 28, 255)),
          new AndroidSuper(),
          // PowerISO's compressed disc images.
          new UnopenedFormat(
              "DAA", text("DAA" + "\0".repeat(13)), text("DAA VOL" + "\0".repeat(9))),
          new Dmg(),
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
          new RawCd(),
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
          new Apm(),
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
          new Cramfs(),
          new Erofs(),
          // exFAT file systems.
          new UnopenedFormat("exFAT", text("EXFAT   ").at(3))
              .where(file -> file.little(11, 8) == 0 && isBetween(file.byteAt(108), 9, 12)),
          new Ext(),
          // The flash-friendly file system.
          new UnopenedFormat("F2FS", hex("1020f5f2").at(1024))
              .where(file -> isBetween(file.little(1032, 4), 9, 16)),
          new Fat(),
          new Hfs(),
          new Jffs2(),
          // NTFS file systems.
          new UnopenedFormat("NTFS", text("NTFS    ").at(3))
              .where(file -> isPowerOfTwo(file.little(11, 2), 256, 4096) && file.size() > 512),
          // Microsoft's resilient file system.
          new UnopenedFormat("ReFS", text("ReFS\0\0\0\0").at(3))
              .where(file -> file.has(16, "FSRS")),
          new SquashFs(),
          new Ubi(),
          // Disc images that have only a UDF tree.
          new UnopenedFormat("UDF", FileType.UDF, text("BEA01").at(32769))
              .where(file -> file.byteAt(32768) == 0 && file.byteAt(32774) == 1),
          new UefiVolume(),
          // XFS file systems.
          new UnopenedFormat("XFS", text("XFSB"))
              .where(file -> isPowerOfTwo(file.big(4, 4), 512, 1 << 16)));

  private UnopenedDisks() {}
}
