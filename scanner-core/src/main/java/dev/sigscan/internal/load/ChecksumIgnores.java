package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.SignatureFormat;
import dev.sigscan.internal.signature.clamav.LineFormat;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;

/** Ignore entries that hold only while the signature's line is unchanged, as told by its MD5. */
final class ChecksumIgnores {
  private final Map<String, String> namesByChecksum = new HashMap<>();

  void add(String name, String checksum) {
    namesByChecksum.put(checksum.toLowerCase(Locale.ROOT), name);
  }

  boolean isEmpty() {
    return namesByChecksum.isEmpty();
  }

  /** A format that makes a plain ignore entry for each line that has a wanted checksum. */
  SignatureFormat finder() {
    MessageDigest md5 = HashAlgorithm.MD5.newDigest();
    return new LineFormat(
        (line, sink) -> {
          String name =
              namesByChecksum.get(
                  HexFormat.of().formatHex(md5.digest(line.text().getBytes(ISO_8859_1))));
          if (name != null) {
            sink.add(new Signature.Ignore(name, ""));
          }
        });
  }
}
