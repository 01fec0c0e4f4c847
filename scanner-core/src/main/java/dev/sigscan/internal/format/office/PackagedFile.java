package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file in the data of a "Package" object, which is how any file is embedded in a document.
 *
 * @param start where it lies in the object's data
 */
public record PackagedFile(String label, long start, Content bytes) {
  private static final int LONGEST_HEADER = 1 << 14;

  /** A kind, the label, the original path, two bytes, and 3 for "embedded". */
  private static final Pattern HEADER =
      Pattern.compile("(?s)..([^\\x00]*+)\\x00[^\\x00]*+\\x00..\\x03\\x00");

  public static Optional<PackagedFile> in(Content data) throws IOException {
    String head = data.latin1(0, LONGEST_HEADER);
    Matcher header = HEADER.matcher(head);
    if (!header.lookingAt()) {
      return Optional.empty();
    }
    // A temporary path follows, with both a length and a terminator. Readers go by either.
    HeaderProbe fields = new HeaderProbe(data);
    int path = header.end() + 4;
    for (long size :
        new long[] {path + fields.little(header.end(), 4), head.indexOf(0, path) + 1}) {
      if (size >= path && size + 4 + fields.little(size, 4) <= data.size()) {
        return Optional.of(
            new PackagedFile(
                header.group(1), size + 4, data.slice(size + 4, fields.little(size, 4))));
      }
    }
    return Optional.empty();
  }

  public void giveTo(MemberSink sink) throws IOException {
    sink.content(MemberInfo.named(label), bytes);
  }
}
