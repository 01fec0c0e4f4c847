package dev.sigscan.internal.content;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Digests of whole contents. */
public final class Digests {
  private static final int CHUNK = 1 << 16;

  private Digests() {}

  /** In lower-case hex. */
  public static String sha256(Content content) throws IOException {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
    byte[] chunk = new byte[(int) Math.min(CHUNK, content.size())];
    for (long at = 0; at < content.size(); at += CHUNK) {
      int length = (int) Math.min(CHUNK, content.size() - at);
      content.read(at, chunk, 0, length);
      digest.update(chunk, 0, length);
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
