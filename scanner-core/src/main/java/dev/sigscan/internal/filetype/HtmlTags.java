package dev.sigscan.internal.filetype;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** One search for the tags that make ClamAV take content for HTML, in its spellings only. */
final class HtmlTags {
  private static final int CHUNK = 1 << 16;
  private static final int OVERLAP = 8;
  private static final List<String> LINK_ATTRIBUTES =
      List.of("href", "Href", "hRef", "HRef", "hrEF", "HrEF", "hREF", "HREF");

  /** A link counts once its attribute follows, however far on. */
  private boolean inLink;

  private HtmlTags() {}

  /** Text here is bytes as Latin-1, because the JDK searches strings with vector instructions. */
  static boolean occurIn(String text) {
    return text.startsWith("<%@ LANGUAGE =") || new HtmlTags().search(text, text.length());
  }

  static boolean occurIn(Content content) throws IOException {
    HtmlTags tags = new HtmlTags();
    byte[] buffer = new byte[(int) Math.min(CHUNK + OVERLAP, content.size())];
    for (long position = 0; position < content.size(); position += CHUNK) {
      int length = (int) Math.min(buffer.length, content.size() - position);
      content.read(position, buffer, 0, length);
      if (tags.search(new String(buffer, 0, length, StandardCharsets.ISO_8859_1), CHUNK)) {
        return true;
      }
    }
    return false;
  }

  /** Looks at the tags that start before {@code end}. */
  private boolean search(String text, int end) {
    int linkFrom = 0;
    for (int at = text.indexOf('<');
        at >= 0 && at < end && at + 2 < text.length();
        at = text.indexOf('<', at + 1)) {
      if (isTag(text, at + 1)) {
        return true;
      }
      if (!inLink && (text.charAt(at + 1) | 0x20) == 'a' && text.charAt(at + 2) == ' ') {
        inLink = true;
        linkFrom = at;
      }
    }
    int from = linkFrom;
    return inLink && LINK_ATTRIBUTES.stream().anyMatch(name -> text.indexOf(name, from) >= 0);
  }

  private static boolean isTag(String text, int at) {
    return switch (text.charAt(at)) {
      case 'h' -> startsWithAny(text, at, "html>", "head>");
      case 'H' -> startsWithAny(text, at, "HTML>", "HEAD>", "Html>", "Head>");
      case 'i' -> startsWithAny(text, at, "img", "iframe");
      case 'I' -> startsWithAny(text, at, "IMG", "Img", "IFRAME");
      case 'o' -> text.startsWith("object", at);
      case 'O' -> startsWithAny(text, at, "OBJECT", "Object");
      case 's' -> text.startsWith("script", at);
      case 'S' -> startsWithAny(text, at, "SCRIPT", "Script");
      case 't' -> text.startsWith("table", at);
      case 'T' -> text.startsWith("TABLE", at);
      default -> false;
    };
  }

  private static boolean startsWithAny(String text, int at, String... names) {
    for (String name : names) {
      if (text.startsWith(name, at)) {
        return true;
      }
    }
    return false;
  }
}
