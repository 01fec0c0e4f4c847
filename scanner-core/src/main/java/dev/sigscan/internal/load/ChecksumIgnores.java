package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.clamav.LineFormat;
import dev.sigscan.internal.signature.parse.SignatureFormat;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Ignore entries that hold only while the signature's line is unchanged, as told by its MD5. */
record ChecksumIgnores(List<Signature.Ignore> entries) {

  /** A format that makes a plain ignore entry for each line that has a wanted checksum. */
  SignatureFormat finder() {
    Map<String, String> namesByChecksum = new HashMap<>();
    entries.forEach(
        entry -> namesByChecksum.put(entry.checksum().toLowerCase(Locale.ROOT), entry.name()));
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
