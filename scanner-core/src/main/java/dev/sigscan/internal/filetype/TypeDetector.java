package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.ANY;
import static dev.sigscan.internal.filetype.FileType.APM;
import static dev.sigscan.internal.filetype.FileType.AR;
import static dev.sigscan.internal.filetype.FileType.AUTOIT;
import static dev.sigscan.internal.filetype.FileType.BINARY_DATA;
import static dev.sigscan.internal.filetype.FileType.DMG;
import static dev.sigscan.internal.filetype.FileType.GIF;
import static dev.sigscan.internal.filetype.FileType.HTML;
import static dev.sigscan.internal.filetype.FileType.HTML_UTF16;
import static dev.sigscan.internal.filetype.FileType.ISHIELD_MSI;
import static dev.sigscan.internal.filetype.FileType.ISO9660;
import static dev.sigscan.internal.filetype.FileType.LHA_LZH;
import static dev.sigscan.internal.filetype.FileType.LZMA;
import static dev.sigscan.internal.filetype.FileType.MAIL;
import static dev.sigscan.internal.filetype.FileType.MBR;
import static dev.sigscan.internal.filetype.FileType.NULSFT;
import static dev.sigscan.internal.filetype.FileType.OLD_TAR;
import static dev.sigscan.internal.filetype.FileType.OTHER;
import static dev.sigscan.internal.filetype.FileType.PART_HFSPLUS;
import static dev.sigscan.internal.filetype.FileType.SIS;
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

/**
 * Tells the type of content as ClamAV does, which decides the signatures and views that apply to
 * it. What is opened is up to the formats. It is thread-safe.
 */
public final class TypeDetector {
  private static final int HEAD_SIZE = 1024;

  /** ClamAV does not take these types from a magic in the head: it sees text or binary data. */
  private static final Set<FileType> WITHOUT_MAGIC =
      EnumSet.of(
          OTHER,
          AR,
          ZSTD,
          LZMA,
          ISO9660,
          UDF,
          DMG,
          LHA_LZH,
          SIS,
          MBR,
          APM,
          NULSFT,
          AUTOIT,
          ISHIELD_MSI,
          PART_HFSPLUS);

  private static final Set<FileType> PLAIN =
      EnumSet.of(BINARY_DATA, TEXT_ASCII, TEXT_UTF8, TEXT_UTF16LE, TEXT_UTF16BE);

  private final List<TypeRule> rules;

  /** The loaded rules are tried before the built-in ones, the last of them first. */
  public TypeDetector(List<TypeRule> loadedRules, List<TypeRule> formatRules) {
    rules = new ArrayList<>(loadedRules);
    Collections.reverse(rules);
    rules.addAll(MagicNumbers.rules());
    formatRules.stream().filter(rule -> !WITHOUT_MAGIC.contains(rule.type())).forEach(rules::add);
  }

  public FileType detect(Content content) throws IOException {
    byte[] head = content.bytes(0, HEAD_SIZE);
    FileType type = byMagic(head);
    return PLAIN.contains(type) ? byMarkers(type, head) : type;
  }

  /** The further type of a text whose mail headers or HTML tags come after the head. */
  public Set<FileType> alsoIn(FileType detected, Content content) throws IOException {
    if (detected == TEXT_ASCII
        && TypePatterns.hasMailHeaders(content.latin1(0, TypePatterns.MAIL_REACH))) {
      return Set.of(MAIL);
    }
    return (detected == TEXT_ASCII || detected == GIF) && HtmlTags.occurIn(content)
        ? Set.of(HTML)
        : Set.of();
  }

  private static FileType byMarkers(FileType type, byte[] head) {
    if (type == BINARY_DATA && TarChecksum.starts(latin1(head))) {
      return OLD_TAR;
    }
    FileType marked = TypePatterns.typeOf(latin1(head));
    return marked != null ? marked : wideHtmlOr(type, head);
  }

  private FileType byMagic(byte[] head) {
    for (TypeRule rule : rules) {
      if (rule.type() != ANY && rule.matches(head)) {
        return rule.type();
      }
    }
    return TextDetector.of(head);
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

  private static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
