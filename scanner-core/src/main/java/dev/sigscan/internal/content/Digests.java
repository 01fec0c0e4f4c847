package dev.sigscan.internal.content;

import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Digests of whole contents. */
public final class Digests {
  private static final int CHUNK = 1 << 16;

  private Digests() {}

  /** In lower-case hex. */
  public static String sha256(Content content) throws IOException {
    MessageDigest digest = newDigest("SHA-256");
    content.forEachChunk(CHUNK, (chunk, length) -> digest.update(chunk, 0, length));
    return HexFormat.of().formatHex(digest.digest());
  }

  /** For the algorithms that every JVM has. */
  public static MessageDigest newDigest(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform must have " + algorithm, e);
    }
  }
}
