package dev.sigscan.internal.signature;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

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
    try {
      return MessageDigest.getInstance(jdkName);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform must have " + jdkName, e);
    }
  }
}
