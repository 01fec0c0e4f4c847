package dev.sigscan.internal.format;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.archive.Ar;
import dev.sigscan.internal.format.archive.Arj;
import dev.sigscan.internal.format.archive.Cab;
import dev.sigscan.internal.format.archive.Cpio;
import dev.sigscan.internal.format.archive.Rar;
import dev.sigscan.internal.format.archive.SevenZip;
import dev.sigscan.internal.format.archive.Tar;
import dev.sigscan.internal.format.archive.Zip;
import dev.sigscan.internal.format.compression.Bzip2;
import dev.sigscan.internal.format.compression.Flash;
import dev.sigscan.internal.format.compression.Gzip;
import dev.sigscan.internal.format.compression.Lzma;
import dev.sigscan.internal.format.compression.Xz;
import dev.sigscan.internal.format.compression.Zstd;
import dev.sigscan.internal.format.disk.Iso9660;
import dev.sigscan.internal.format.mail.Mail;
import dev.sigscan.internal.format.office.OfficeXml;
import dev.sigscan.internal.format.office.Ole2;
import dev.sigscan.internal.format.office.Rtf;
import dev.sigscan.internal.format.office.Tnef;
import dev.sigscan.internal.format.pdf.Pdf;
import dev.sigscan.internal.format.text.EncodedText;
import org.jspecify.annotations.Nullable;

/** Which format opens which type. A format's classes and libraries are loaded on first use. */
public final class Unpackers {
  private Unpackers() {}

  /** Null for a type that holds no members. */
  public static @Nullable Unpacker of(FileType type) {
    return switch (type) {
      // Archives and compression.
      case ZIP, OOXML_WORD, OOXML_XL, OOXML_PPT, OOXML_HWP -> new Zip();
      case POSIX_TAR, OLD_TAR -> new Tar();
      case GZ -> new Gzip();
      case BZ -> new Bzip2();
      case XZ -> new Xz();
      case LZMA -> new Lzma();
      case ZSTD -> new Zstd();
      case SEVEN_ZIP -> new SevenZip();
      case CPIO_OLD, CPIO_ODC, CPIO_NEWC, CPIO_CRC -> new Cpio();
      case AR -> new Ar();

      case MSCAB -> new Cab();
      case RAR -> new Rar();
      case ARJ -> new Arj();
      case ISO9660 -> new Iso9660();
      case SWF -> new Flash();

      // Recognised, so that they do not pass as clean.
      case MSCHM -> new Unopened("CHM", 5, "000000");
      case MSSZDD -> new Unopened("SZDD", 4, "88f02733");
      case XAR -> new Unopened("XAR", 4, "00");
      case EGG -> new Unopened("EGG", 4, "0001");
      case LHA_LZH -> new Unopened("LHA", 6, "2d");
      case ALZ, DMG, UDF, ONENOTE, HWP3, SIS, GPT, CRYPTFF -> new Unopened(type.name());

      // Mail.
      case MAIL, MHTML -> new Mail();
      case UUENCODED, BINHEX -> new EncodedText();
      case TNEF -> new Tnef();
      case RTF -> new Rtf();
      case XML_WORD, XML_XL, XDP -> new OfficeXml();

      // Documents.
      case MSOLE2 -> new Ole2();
      case PDF -> new Pdf();

      default -> null;
    };
  }
}
