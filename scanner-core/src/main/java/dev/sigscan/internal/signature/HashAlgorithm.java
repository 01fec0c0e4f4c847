package dev.sigscan.internal.signature;

import dev.sigscan.internal.content.Digests;
import java.security.MessageDigest;

/** The digests that hash signatures use. */
public enum HashAlgorithm {
  MD5("MD5", 16),
  SHA1("SHA-1", 20),
  SHA256("SHA-256", 32);

  private final String jdkName;
  private final int length;

  HashAlgorithm(String jdkName, int length) {
    this.jdkName = jdkName;
    this.length = length;
  }

  /** The digest's length in bytes. */
  public int length() {
    return length;
  }

  public MessageDigest newDigest() {
    return Digests.newDigest(jdkName);
  }
}
