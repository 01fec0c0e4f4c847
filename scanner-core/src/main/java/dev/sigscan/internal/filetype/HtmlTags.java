package dev.sigscan.internal.filetype;

import dev.sigscan.internal.content.ByteSearch;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ScratchArrays;
import java.io.IOException;

/** One search for the tags that make ClamAV take content for HTML, in its spellings only. */
final class HtmlTags {
  private static final int OVERLAP = 8;
  private static final int CHUNK = (1 << 15) - OVERLAP;
  private static final String[] LINK_ATTRIBUTES = {
    "href", "Href", "hRef", "HRef", "hrEF", "HrEF", "hREF", "HREF"
  };

  /** The tags, by their first letter. */
  private static final String[][] TAGS = new String[256][0];

  static {
    TAGS['h'] = new String[] {"html>", "head>"};
    TAGS['H'] = new String[] {"HTML>", "HEAD>", "Html>", "Head>"};
    TAGS['i'] = new String[] {"img", "iframe"};
    TAGS['I'] = new String[] {"IMG", "Img", "IFRAME"};
    TAGS['o'] = new String[] {"object"};
    TAGS['O'] = new String[] {"OBJECT", "Object"};
    TAGS['s'] = new String[] {"script"};
    TAGS['S'] = new String[] {"SCRIPT", "Script"};
    TAGS['t'] = new String[] {"table"};
    TAGS['T'] = new String[] {"TABLE"};
  }

  /** A link counts once its attribute follows, however far on. */
  private boolean inLink;

  private HtmlTags() {}

  static boolean occurIn(byte[] head, int length) {
    return ByteSearch.startsWith("<%@ LANGUAGE =", head, 0, length)
        || new HtmlTags().search(head, length, length);
  }

  static boolean occurIn(Content content) throws IOException {
    HtmlTags tags = new HtmlTags();
    byte[] buffer = ScratchArrays.take(CHUNK + OVERLAP);
    boolean found = false;
    for (long position = 0; position < content.size() && !found; position += CHUNK) {
      int length = (int) Math.min(CHUNK + OVERLAP, content.size() - position);
      content.read(position, buffer, 0, length);
      found = tags.search(buffer, length, CHUNK);
    }
    ScratchArrays.release(buffer);
    return found;
  }

  /** Looks at the tags that start before {@code end}. */
  private boolean search(byte[] text, int length, int end) {
    int linkFrom = 0;
    int to = Math.min(end, length - 2);
    for (int at = 0; (at = ByteSearch.indexOf('<', text, at, to)) < to; at++) {
      if (startsWithAny(TAGS[text[at + 1] & 0xff], text, at + 1, length)) {
        return true;
      }
      if (!inLink && (text[at + 1] | 0x20) == 'a' && text[at + 2] == ' ') {
        inLink = true;
        linkFrom = at;
      }
    }
    return inLink && (hasLink('h', text, linkFrom, length) || hasLink('H', text, linkFrom, length));
  }

  private static boolean hasLink(char first, byte[] text, int from, int to) {
    for (int at = from; (at = ByteSearch.indexOf(first, text, at, to)) < to - 1; at++) {
      if ((text[at + 1] | 0x20) == 'r' && startsWithAny(LINK_ATTRIBUTES, text, at, to)) {
        return true;
      }
    }
    return false;
  }

  private static boolean startsWithAny(String[] names, byte[] text, int from, int to) {
    for (String name : names) {
      if (ByteSearch.startsWith(name, text, from, to)) {
        return true;
      }
    }
    return false;
  }
}
