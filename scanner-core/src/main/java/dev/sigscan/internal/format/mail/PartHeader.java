package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.ProblemCode;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.RawBody;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;

/** What the header of a mail part says of its body. */
final class PartHeader {
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

  private final Map<String, String> parameters = new HashMap<>();
  private String type = "";
  private String encoding = "";

  void add(Field field) {
    switch (lower(field.getName())) {
      case "content-type" -> type = type.isEmpty() ? parse(field) : type;
      case "content-disposition" -> parse(field);
      // Readers differ on which of two encodings counts, so any that is named is decoded.
      case "content-transfer-encoding" ->
          encoding = encoding.contains("base64") ? encoding : lower(field.getBody());
      default -> {}
    }
  }

  String encoding() {
    return encoding;
  }

  boolean isUntyped() {
    return type.isEmpty();
  }

  boolean isText() {
    return isUntyped() || type.startsWith("text") || type.contains("binhex");
  }

  boolean isAttachment() {
    return !isText() || fileName().isPresent();
  }

  Optional<String> fileName() {
    return parameter("filename").or(() -> parameter("name"));
  }

  void reportUnreadable(MemberSink sink) {
    boolean smime = type.endsWith("pkcs7-mime");
    String kind = lower(parameters.getOrDefault("smime-type", ""));
    if (type.equals("message/partial")) {
      sink.problem(ProblemCode.UNSUPPORTED, "the mail is one piece of a split message");
    } else if (smime && (kind.equals("signed-data") || kind.equals("compressed-data"))) {
      sink.problem(ProblemCode.UNSUPPORTED, "S/MIME " + kind + " is not opened");
    } else if (type.equals("multipart/encrypted") || (smime && !kind.equals("certs-only"))) {
      sink.problem(ProblemCode.ENCRYPTED, "a mail part is encrypted");
    }
  }

  private String parse(Field field) {
    RawBody body =
        RawFieldParser.DEFAULT.parseRawBody(new RawField(field.getName(), field.getBody()));
    for (NameValuePair pair : body.getParams()) {
      parameters.putIfAbsent(lower(pair.getName()), Objects.toString(pair.getValue(), ""));
    }
    return lower(body.getValue());
  }

  /** Joins and decodes a value in the forms of RFC 2231 and RFC 2047. */
  private Optional<String> parameter(String name) {
    StringBuilder joined = new StringBuilder(parameters.getOrDefault(name + "*", ""));
    for (int i = 0; ; i++) {
      String piece = parameters.getOrDefault(name + "*" + i + "*", parameters.get(name + "*" + i));
      if (piece == null) {
        break;
      }
      joined.append(piece);
    }
    String value =
        joined.isEmpty() ? parameters.getOrDefault(name, "") : unescape(joined.toString());
    return Optional.of(DecoderUtil.decodeEncodedWords(value, DecodeMonitor.SILENT))
        .filter(text -> !text.isEmpty());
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
    Charset charset = org.apache.james.mime4j.util.CharsetUtil.lookup(fields[0]);
    return new String(
        bytes.getBytes(StandardCharsets.ISO_8859_1),
        charset != null ? charset : StandardCharsets.UTF_8);
  }

  private static String lower(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
