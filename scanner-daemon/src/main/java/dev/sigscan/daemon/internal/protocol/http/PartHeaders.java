package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the headers of one part of a form. */
final class PartHeaders {
  private static final Pattern HEADER = Pattern.compile("([\\w-]++):([^\r\n]*+)");
  private static final Pattern EXTENDED_NAME =
      Pattern.compile("(?i)utf-8'[^']*+'((?:[^%]++|%\\p{XDigit}{2})++)");

  private PartHeaders() {}

  /** Checks the headers, and gives the file's name, else the field's, else "-". */
  static BodyEvent.Start read(String head) throws HttpErrorException {
    HeaderValue disposition = new HeaderValue("");
    for (String line : head.replaceAll("\r\n[ \t]", " ").split("\r\n", -1)) {
      Matcher header = HEADER.matcher(line);
      if (!header.matches()) {
        throw HttpErrorException.malformed("a part has a header line that is not 'Name: value'");
      }
      String name = header.group(1);
      if (name.equalsIgnoreCase("Content-Disposition")) {
        disposition = new HeaderValue(header.group(2));
      } else if (name.matches("(?i)Content-(Transfer-)?Encoding")) {
        BodySplitter.requirePlain(
            name, List.of(header.group(2)), "binary", "8bit", "7bit", "identity");
      }
    }
    return start(disposition);
  }

  private static BodyEvent.Start start(HeaderValue disposition) {
    Optional<String> fileName = fileName(disposition);
    String name = fileName.or(() -> firstOf(disposition.parameter("name"))).orElse("-");
    return new BodyEvent.Start(name.getBytes(ISO_8859_1), fileName.isPresent());
  }

  private static Optional<String> fileName(HeaderValue disposition) {
    List<String> names = new ArrayList<>();
    for (String extended : disposition.parameter("filename*")) {
      Matcher encoded = EXTENDED_NAME.matcher(extended);
      if (encoded.matches()) {
        names.add(URLDecoder.decode(encoded.group(1).replace("+", "%2B"), ISO_8859_1));
      }
    }
    names.addAll(disposition.parameter("filename"));
    return firstOf(names);
  }

  private static Optional<String> firstOf(List<String> names) {
    return names.stream().filter(name -> !name.isEmpty()).findFirst();
  }
}
