package dev.sigscan.internal.executable.pe;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The certificate that a signature names as its signer, spelled as OpenSSL does. Nothing about it
 * has been verified. Times are seconds since 1970.
 */
public record SignerCertificate(
    Content encoded,
    int version,
    @Nullable String serial,
    String algorithmOid,
    String issuer,
    @Nullable Long notBefore,
    @Nullable Long notAfter,
    String subject) {
  private static final int VERSION_TAG = 0xa0;
  private static final int UTC_TIME = 0x17;
  private static final int MAX_SERIAL_BYTES = 20;
  private static final int MAX_NAME = 255;

  static SignerCertificate of(DerValue certificate) throws IOException, BrokenHeaderException {
    DerValue body = certificate.child(0);
    int first = body.child(0).tag() == VERSION_TAG ? 1 : 0;
    byte[] version = first == 0 ? new byte[0] : body.child(0).child(0).bytes();
    DerValue validity = body.child(first + 3);
    return new SignerCertificate(
        certificate.encoded(),
        version.length == 0 ? 1 : version[version.length - 1] + 1,
        serial(body.child(first)),
        certificate.child(1).child(0).oid(),
        name(body.child(first + 2)),
        time(validity.child(0)),
        time(validity.child(1)),
        name(body.child(first + 4)));
  }

  public String algorithm() {
    return OidNames.algorithm(algorithmOid);
  }

  static @Nullable String serial(DerValue number) throws IOException, BrokenHeaderException {
    byte[] bytes = number.bytes();
    return bytes.length > MAX_SERIAL_BYTES ? null : HexFormat.ofDelimiter(":").formatHex(bytes);
  }

  /** Such as {@code /C=US/CN=Name}. It ends before the first attribute that makes it too long. */
  static String name(DerValue name) throws IOException, BrokenHeaderException {
    StringBuilder line = new StringBuilder();
    for (DerValue group : name.children()) {
      char separator = '/';
      for (DerValue attribute : group.children()) {
        int before = line.length();
        line.append(separator).append(OidNames.attribute(attribute.child(0).oid())).append('=');
        byte[] value = attribute.child(1).bytes();
        for (int i = 0; i < value.length && line.length() <= MAX_NAME; i++) {
          appendEscaped(line, value[i]);
        }
        if (line.length() > MAX_NAME) {
          return line.substring(0, before);
        }
        separator = '+';
      }
    }
    return line.toString();
  }

  private static void appendEscaped(StringBuilder line, byte value) {
    if (value < ' ' || value > '~') {
      line.append("\\x").append(HexFormat.of().withUpperCase().toHexDigits(value));
    } else {
      line.append(value == '/' || value == '+' ? "\\" : "").append((char) value);
    }
  }

  private static @Nullable Long time(DerValue time) throws IOException, BrokenHeaderException {
    String text = new String(time.bytes(), StandardCharsets.ISO_8859_1);
    if (time.tag() == UTC_TIME) {
      text = (text.compareTo("70") < 0 ? "20" : "19") + text;
    }
    if (text.length() < 14) {
      return null;
    }
    try {
      return LocalDateTime.of(
              100 * pair(text, 0) + pair(text, 2),
              pair(text, 4),
              pair(text, 6),
              pair(text, 8),
              pair(text, 10),
              pair(text, 12))
          .toEpochSecond(ZoneOffset.UTC);
    } catch (NumberFormatException | DateTimeException e) {
      return null;
    }
  }

  private static int pair(String digits, int at) {
    return Integer.parseInt(digits, at, at + 2, 10);
  }
}
