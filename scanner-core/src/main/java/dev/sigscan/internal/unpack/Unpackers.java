package dev.sigscan.internal.unpack;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.unpack.archive.Ar;
import dev.sigscan.internal.unpack.archive.Arj;
import dev.sigscan.internal.unpack.archive.Bzip2;
import dev.sigscan.internal.unpack.archive.Cab;
import dev.sigscan.internal.unpack.archive.Cpio;
import dev.sigscan.internal.unpack.archive.Flash;
import dev.sigscan.internal.unpack.archive.Gzip;
import dev.sigscan.internal.unpack.archive.Iso9660;
import dev.sigscan.internal.unpack.archive.Lzma;
import dev.sigscan.internal.unpack.archive.Rar;
import dev.sigscan.internal.unpack.archive.SevenZip;
import dev.sigscan.internal.unpack.archive.Tar;
import dev.sigscan.internal.unpack.archive.Xz;
import dev.sigscan.internal.unpack.archive.Zip;
import dev.sigscan.internal.unpack.archive.Zstd;
import dev.sigscan.internal.unpack.document.Ole2Unpacker;
import dev.sigscan.internal.unpack.document.PdfUnpacker;
import dev.sigscan.internal.unpack.mail.EncodedText;
import dev.sigscan.internal.unpack.mail.Mail;
import dev.sigscan.internal.unpack.mail.Tnef;
import dev.sigscan.internal.unpack.mail.XmlPayloads;
import dev.sigscan.internal.unpack.rtf.Rtf;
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
      case XML_WORD, XML_XL, XDP -> new XmlPayloads();

      // Documents.
      case MSOLE2 -> new Ole2Unpacker();
      case PDF -> new PdfUnpacker();

      default -> null;
    };
  }
}
