package dev.sigscan.internal.format.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.RawBody;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.util.CharsetUtil;

/**
 * The parsed value of a mail header field such as Content-Type, with its parameters in every
 * spelling.
 */
final class MimeFieldValue {
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

  /** The library's time grows faster than the length of the text. */
  private static final int LONGEST_DECODED = 2048;

  private final String value;
  private final Map<String, List<String>> parameters = new HashMap<>();

  MimeFieldValue(String text) {
    RawBody body = RawFieldParser.DEFAULT.parseRawBody(new RawField("Field", text));
    value = lower(body.getValue());
    for (NameValuePair pair : body.getParams()) {
      parameters
          .computeIfAbsent(lower(pair.getName()), name -> new ArrayList<>(1))
          .add(Objects.toString(pair.getValue(), ""));
    }
  }

  /** What comes before the parameters, in lower case. */
  String value() {
    return value;
  }

  /** Each value that a parameter is given, decoded from the forms of RFC 2231 and RFC 2047. */
  List<String> parameter(String name) {
    StringBuilder joined = new StringBuilder(first(name + "*"));
    for (int i = 0;
        parameters.containsKey(name + "*" + i) || parameters.containsKey(name + "*" + i + "*");
        i++) {
      joined.append(first(name + "*" + i + "*")).append(first(name + "*" + i));
    }
    return Stream.concat(
            Stream.of(unescape(joined.toString())),
            parameters.getOrDefault(name, List.of()).stream())
        .map(MimeFieldValue::decodeWords)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static String decodeWords(String text) {
    return text.length() <= LONGEST_DECODED && text.contains("=?")
        ? DecoderUtil.decodeEncodedWords(text, DecodeMonitor.SILENT)
        : text;
  }

  private String first(String name) {
    return parameters.getOrDefault(name, List.of("")).get(0);
  }

  private static String unescape(String value) {
    String[] fields = value.split("'", 3);
    if (fields.length < 3) {
      return value;
    }
    String bytes =
        ESCAPE
            .matcher(fields[2])
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
    Charset charset = CharsetUtil.lookup(fields[0]);
    return new String(bytes.getBytes(ISO_8859_1), charset != null ? charset : UTF_8);
  }

  private static String lower(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
