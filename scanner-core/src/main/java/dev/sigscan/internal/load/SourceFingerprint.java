package dev.sigscan.internal.load;

import dev.sigscan.internal.signature.HashAlgorithm;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;

/**
 * What a file held when it was compiled.
 *
 * @param stamp its identity, size and times; empty if a change might have left them as they were
 * @param digest the SHA-256 of its content; empty if it could not be read
 */
record SourceFingerprint(String stamp, String digest) {
  private static final Duration CLOCK_TICK = Duration.ofMillis(50);
  private static final Duration COARSE_CLOCK_TICK = Duration.ofSeconds(2);

  static SourceFingerprint of(Path file) {
    return new SourceFingerprint(stamp(file), digest(file));
  }

  /** The content is read only if the stamp leaves it open. */
  boolean fits(Path file) {
    return (!stamp.isEmpty() && stamp.equals(stamp(file))) || digest.equals(digest(file));
  }

  private static String stamp(Path file) {
    try {
      Map<String, Object> status =
          Files.readAttributes(file, "unix:dev,ino,size,lastModifiedTime,ctime");
      Instant changed = ((FileTime) Objects.requireNonNull(status.get("ctime"))).toInstant();
      Instant modified =
          ((FileTime) Objects.requireNonNull(status.get("lastModifiedTime"))).toInstant();
      if (changed
          .plus(changed.getNano() == 0 ? COARSE_CLOCK_TICK : CLOCK_TICK)
          .isAfter(Instant.now())) {
        return "";
      }
      return status.get("dev")
          + " "
          + status.get("ino")
          + " "
          + status.get("size")
          + " "
          + modified.toEpochMilli()
          + " "
          + changed.getEpochSecond()
          + "."
          + changed.getNano();
    } catch (IOException | UnsupportedOperationException e) {
      return "";
    }
  }

  private static String digest(Path file) {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    MessageDigest digest = HashAlgorithm.SHA256.newDigest();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      return "";
    }
  }
}
