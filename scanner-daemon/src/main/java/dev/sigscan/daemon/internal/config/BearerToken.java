package dev.sigscan.daemon.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.files.Sha256;
import java.security.MessageDigest;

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
    return Sha256.newDigest().digest(text.getBytes(UTF_8));
  }
}
