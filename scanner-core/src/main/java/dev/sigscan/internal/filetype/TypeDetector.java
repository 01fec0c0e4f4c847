package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.ANY;
import static dev.sigscan.internal.filetype.FileType.AR;
import static dev.sigscan.internal.filetype.FileType.BINARY_DATA;
import static dev.sigscan.internal.filetype.FileType.DMG;
import static dev.sigscan.internal.filetype.FileType.GIF;
import static dev.sigscan.internal.filetype.FileType.HTML;
import static dev.sigscan.internal.filetype.FileType.HTML_UTF16;
import static dev.sigscan.internal.filetype.FileType.ISO9660;
import static dev.sigscan.internal.filetype.FileType.LZMA;
import static dev.sigscan.internal.filetype.FileType.MAIL;
import static dev.sigscan.internal.filetype.FileType.OLD_TAR;
import static dev.sigscan.internal.filetype.FileType.TEXT_ASCII;
import static dev.sigscan.internal.filetype.FileType.TEXT_UTF16BE;
import static dev.sigscan.internal.filetype.FileType.TEXT_UTF16LE;
import static dev.sigscan.internal.filetype.FileType.TEXT_UTF8;
import static dev.sigscan.internal.filetype.FileType.UDF;
import static dev.sigscan.internal.filetype.FileType.ZSTD;
import static dev.sigscan.internal.filetype.MagicNumbers.hex;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Tells the type of content from its bytes, as ClamAV does. It is thread-safe. */
public final class TypeDetector {
  private static final int HEAD_SIZE = 1024;
  private static final int VOLUME_DESCRIPTOR_AT = 32769;
  private static final int DMG_TRAILER_SIZE = 512;

  /** Containers whose type ClamAV does not take from the head: it sees text or binary data. */
  private static final Set<FileType> REFINED = EnumSet.of(AR, ZSTD, LZMA, ISO9660, UDF, DMG);

  private static final Set<FileType> PLAIN =
      EnumSet.of(BINARY_DATA, TEXT_ASCII, TEXT_UTF8, TEXT_UTF16LE, TEXT_UTF16BE);

  private final List<TypeRule> rules;

  /** The extra rules are tried before the built-in ones, the last of them first. */
  public TypeDetector(List<TypeRule> extraRules) {
    rules = new ArrayList<>(extraRules);
    Collections.reverse(rules);
    rules.addAll(MagicNumbers.rules());
  }

  public FileType detect(Content content) throws IOException {
    byte[] head = content.bytes(0, HEAD_SIZE);
    FileType type = byMagic(head);
    if (!PLAIN.contains(type)) {
      return type;
    }
    FileType refined = refine(type, latin1(head), content);
    return refined != type ? refined : byMarkers(type, head);
  }

  /**
   * The further types that the whole content is scanned as: mail or HTML whose markers come after
   * the head, and what ClamAV takes a container for that it does not know by its head.
   */
  public Set<FileType> alsoIn(FileType detected, Content content) throws IOException {
    Set<FileType> types = EnumSet.noneOf(FileType.class);
    FileType type = REFINED.contains(detected) ? typeOfHead(content.bytes(0, HEAD_SIZE)) : detected;
    if (type != detected) {
      types.add(type);
    }
    if (type == TEXT_ASCII
        && Markers.hasMailHeaders(latin1(content.bytes(0, Markers.MAIL_REACH)))) {
      types.add(MAIL);
    } else if ((type == TEXT_ASCII || type == GIF) && HtmlTags.occurIn(content)) {
      types.add(HTML);
    }
    return types;
  }

  private FileType typeOfHead(byte[] head) {
    return byMarkers(byMagic(head), head);
  }

  private static FileType byMarkers(FileType type, byte[] head) {
    if (type == BINARY_DATA && TarHeader.starts(head)) {
      return OLD_TAR;
    }
    FileType marked = Markers.typeOf(latin1(head));
    return marked != null ? marked : wideHtmlOr(type, head);
  }

  private FileType byMagic(byte[] head) {
    for (TypeRule rule : rules) {
      if (rule.type() != ANY && rule.matches(head)) {
        return rule.type();
      }
    }
    return TextClass.of(head);
  }

  private static FileType wideHtmlOr(FileType type, byte[] head) {
    if (type == TEXT_ASCII) {
      return type;
    }
    if (HtmlTags.occurIn(new String(head, StandardCharsets.UTF_16LE))) {
      return HTML_UTF16;
    }
    // ClamAV reads the other wide encodings as plain HTML, whose normaliser drops the zero bytes.
    String text = latin1(head);
    boolean marked =
        text.startsWith(hex("feff"))
            || text.startsWith(hex("fffe0000"))
            || text.startsWith(hex("0000feff"));
    return marked && HtmlTags.occurIn(text.replace("\0", "")) ? HTML : type;
  }

  private static FileType refine(FileType type, String head, Content content) throws IOException {
    if (head.startsWith("!<arch>\n")) {
      return AR;
    }
    // pzstd puts a skippable frame of four bytes first.
    if (head.startsWith(hex("28b52ffd"), head.startsWith(hex("502a4d1804000000")) ? 12 : 0)) {
      return ZSTD;
    }
    if (isLzma(head)) {
      return LZMA;
    }
    if (type == TEXT_ASCII) {
      return type;
    }
    return switch (latin1(content.bytes(VOLUME_DESCRIPTOR_AT, 5))) {
      case "CD001" -> ISO9660;
      case "BEA01" -> UDF;
      default ->
          latin1(content.bytes(content.size() - DMG_TRAILER_SIZE, 4)).equals("koly") ? DMG : type;
    };
  }

  /**
   * LZMA has no magic: this is its usual properties, a size that is unknown or sane, and a zero.
   */
  private static boolean isLzma(String head) {
    return head.startsWith("]\0\0")
        && !head.startsWith("\0\0", 3)
        && (head.startsWith(hex("ffffffffffffffff00"), 5) || head.startsWith("\0\0\0\0", 10));
  }

  private static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
