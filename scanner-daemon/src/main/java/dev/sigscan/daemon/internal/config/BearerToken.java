package dev.sigscan.daemon.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** A shared secret. Only its digest is kept, so no log can show it. */
public final class BearerToken {
  private final byte[] digest;

  BearerToken(String token) {
    this.digest = digest(token);
  }

  /** Compares digests in constant time, which reveals neither a prefix nor the length. */
  public boolean matches(String offered) {
    return MessageDigest.isEqual(digest, digest(offered));
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
