package dev.sigscan.internal.load.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The line {@code ClamAV-VDB:date:version:count:level:MD5:signature:builder[:seconds]}. */
record CvdHeader(long version, Instant built, String md5, String signature) {
  static final int BYTES = 512;

  private static final String MAGIC = "ClamAV-VDB";

  static CvdHeader read(InputStream in) throws IOException {
    byte[] header = in.readNBytes(BYTES);
    if (header.length < BYTES) {
      throw new IOException("it ends inside its header");
    }
    return parse(new String(header, ISO_8859_1));
  }

  static CvdHeader parse(String line) throws IOException {
    String[] fields = line.trim().split(":", -1);
    if (fields.length < 8 || !fields[0].equals(MAGIC)) {
      throw new IOException("it has no " + MAGIC + " header");
    }
    try {
      return new CvdHeader(Long.parseLong(fields[2]), built(fields), fields[5], fields[6]);
    } catch (NumberFormatException | DateTimeException e) {
      throw new IOException("its header has a bad version or build time", e);
    }
  }

  private static Instant built(String[] fields) {
    if (fields.length > 8) {
      return Instant.ofEpochSecond(Long.parseLong(fields[8]));
    }
    DateTimeFormatter date = DateTimeFormatter.ofPattern("d MMM yyyy HH-mm Z", Locale.ENGLISH);
    return OffsetDateTime.parse(fields[1], date).toInstant();
  }
}
