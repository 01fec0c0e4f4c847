package dev.sigscan.internal.format.archive;

import static dev.sigscan.internal.format.Magic.hex;
import static dev.sigscan.internal.format.Magic.text;
import static dev.sigscan.internal.format.UnopenedFormat.isBetween;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.UnopenedFormat;
import dev.sigscan.internal.format.compression.UnixPack;
import java.util.List;

/** The table of archives and compressed streams that are recognised but have no reader. */
public final class UnopenedArchives {
  public static final List<Format> ALL =
      List.of(
          new Ace(),
          // ALZip archives and their later volumes.
          new UnopenedFormat("ALZ", FileType.ALZ, text("ALZ\1"))
              .where(file -> file.has(8, "BLZ\1") || file.has(4, "\n\0")),
          // Backups from adb, which are compressed or encrypted tar files.
          new UnopenedFormat("Android backup", text("ANDROID BACKUP\n"))
              .where(
                  file ->
                      isBetween(file.byteAt(15), '1', '9')
                          && (file.has(16, "\n0\n") || file.has(16, "\n1\n"))),
          new Arc(),
          // Files from bzip3.
          new UnopenedFormat("bzip3", text("BZ3v1"))
              .where(
                  file -> isBetween(file.little(5, 4), 65 << 10, 511 << 20) && file.byteAt(5) == 0),
          // Files that an old antivirus has put in quarantine. The file follows a header of 16
          // bytes.
          new UnopenedFormat("CryptFF", FileType.CRYPTFF, hex("b6b9acaefeffffff"))
              .where(file -> file.size() > 16),
          // Slices of a Disk ARchive.
          new UnopenedFormat("dar", hex("0000007b"))
              .where(
                  file ->
                      "TNE".indexOf(file.byteAt(14)) >= 0
                          && "TNS".indexOf(file.byteAt(15)) >= 0
                          && file.big(4, 4) != 0),
          new Dump(),
          // EGG archives.
          new UnopenedFormat("EGG", FileType.EGG, text("EGGA")).where(file -> file.has(4, "\0\1")),
          // FreeArc archives.
          new UnopenedFormat("FreeArc", text("ArC\1")).where(file -> file.has(8, "ArC\1")),
          // Files from grzip.
          new UnopenedFormat("grzip", text("GRZipII\0\2\4:)")),
          // The later kind of files from Microsoft's compress.exe.
          new UnopenedFormat("KWAJ", hex("4b57414a88f027d1")),
          new Lha(),
          // Files from lrzip, and from its ancestor rzip.
          new UnopenedFormat("lrzip", text("LRZI\0"), text("RZIP\2"))
              .where(file -> file.byteAt(5) < 16),
          // Apple's LZFSE streams.
          new UnopenedFormat("LZFSE", text("bvx1"), text("bvx2"), text("bvxn"))
              .where(file -> file.has(file.size() - 4, "bvx$")),
          // LZ4 in Firefox's own wrapping.
          new UnopenedFormat("mozLz4", text("mozLz40\0")),
          new UnixPack(),
          // JAR files that pack200 has compressed.
          new UnopenedFormat(
              "Pack200",
              hex("cafed00d0796"),
              hex("cafed00d01a0"),
              hex("cafed00d01aa"),
              hex("cafed00d00ab")),
          // Apple's compression in blocks, as in Apple Archives and the payloads of installers.
          new UnopenedFormat("pbz", text("pbz"))
              .where(
                  file ->
                      "xe4zbf".indexOf(file.byteAt(3)) >= 0
                          && isBetween(file.big(4, 8), 1, 1L << 32)),
          new Phar(),
          // Files from Shkarin's PPMd program.
          new UnopenedFormat("PPMd", hex("8fafac84"))
              .where(
                  file ->
                      isBetween(file.byteAt(9) >> 4, 6, 11)
                          && file.byteAt(7) == 0
                          && (file.little(10, 2) & 0x3fff) <= 512),
          new Rar14(),
          new Sis(),
          // Snappy's framed streams, and those of snappy-java.
          new UnopenedFormat("Snappy", text("\377\6\0\0sNaPpY"), text("\202SNAPPY\0")),
          // The payload of an RPM with files over 4 GiB, or of RPM 6. Names and sizes are in the
          // package's header alone.
          new UnopenedFormat("RPM large-file payload", text("07070X0000"))
              .where(file -> file.has(14, "\0\0")),
          new StuffIt(),
          // Files from Microsoft's compress.exe, and from QBasic's variant of it.
          new UnopenedFormat(
                  "SZDD",
                  FileType.MSSZDD,
                  text("SZDD"),
                  hex("535a2088f02733d1").typed(FileType.OTHER))
              .where(file -> !file.has(0, "SZDD") || file.big(4, 4) == 0x88f02733L),
          // Windows images (WIM, SWM, ESD), and the kind that wimlib writes to pipes.
          new UnopenedFormat("WIM", text("MSWIM\0\0\0"), text("WLPWM\0\0\0"))
              .where(file -> isBetween(file.little(8, 4), 96, 4096)),
          // XAR archives, and so macOS installers.
          new UnopenedFormat("XAR", FileType.XAR, text("xar!"))
              .where(file -> isBetween(file.big(4, 2), 28, 255) && file.big(6, 2) <= 1),
          // Zoo archives. The first entry's place stands with its negation.
          new UnopenedFormat("Zoo", hex("dca7c4fd").at(20))
              .where(file -> file.little(24, 4) + file.little(28, 4) == 1L << 32),
          new Zpaq());

  private UnopenedArchives() {}
}
