package dev.sigscan.internal.load.source;

import dev.sigscan.internal.signature.HashAlgorithm;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;

/**
 * Checks the two kinds of RSA signature in a container. The JDK's verifiers fit neither: one has no
 * padding, and the other pads to 2047 bits whatever the size of the modulus.
 */
public final class DigitalSignatures {
  /** A signature is a number in base 64, with the least significant digit first. */
  public static final String DIGITS =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+/";

  private static final int MAX_DIGITS = 512;
  private static final int PSS_BYTES = 256;
  private static final int HASH_BYTES = 32;
  private static final int SALT_BYTES = 32;
  private static final int BLOCK_BYTES = PSS_BYTES - HASH_BYTES - 1;
  private static final byte PSS_TRAILER = (byte) 0xbc;

  private DigitalSignatures() {}

  /** Whether the signature is that of this bare digest. */
  static boolean signsMd5(SigningKeys.Key key, String signature, byte[] md5) {
    return open(key, signature).filter(new BigInteger(1, md5)::equals).isPresent();
  }

  /** Whether the signature is that of this digest under RSASSA-PSS. */
  static boolean signsSha256(SigningKeys.Key key, String signature, byte[] sha256) {
    return open(key, signature).filter(message -> isPssOf(message, sha256)).isPresent();
  }

  private static Optional<BigInteger> open(SigningKeys.Key key, String signature) {
    if (signature.length() > MAX_DIGITS) {
      return Optional.empty();
    }
    BigInteger number = BigInteger.ZERO;
    for (int i = signature.length() - 1; i >= 0; i--) {
      int digit = DIGITS.indexOf(signature.charAt(i));
      if (digit < 0) {
        return Optional.empty();
      }
      number = number.shiftLeft(6).add(BigInteger.valueOf(digit));
    }
    return Optional.of(number.modPow(key.exponent(), key.modulus()));
  }

  private static boolean isPssOf(BigInteger message, byte[] sha256) {
    byte[] encoded = new byte[PSS_BYTES];
    for (int i = 0; i < PSS_BYTES; i++) {
      encoded[PSS_BYTES - 1 - i] = message.shiftRight(8 * i).byteValue();
    }
    byte[] hash = Arrays.copyOfRange(encoded, BLOCK_BYTES, BLOCK_BYTES + HASH_BYTES);
    byte[] block = unmask(encoded, hash);
    byte[] padding = new byte[BLOCK_BYTES - SALT_BYTES];
    padding[padding.length - 1] = 1;
    MessageDigest digest = HashAlgorithm.SHA256.newDigest();
    digest.update(new byte[8]);
    digest.update(sha256);
    digest.update(block, padding.length, SALT_BYTES);
    return encoded[PSS_BYTES - 1] == PSS_TRAILER
        && Arrays.equals(Arrays.copyOf(block, padding.length), padding)
        && Arrays.equals(digest.digest(), hash);
  }

  /** Removes the MGF1 mask. */
  private static byte[] unmask(byte[] encoded, byte[] seed) {
    byte[] block = Arrays.copyOf(encoded, BLOCK_BYTES);
    MessageDigest digest = HashAlgorithm.SHA256.newDigest();
    for (int start = 0; start < BLOCK_BYTES; start += HASH_BYTES) {
      digest.update(seed);
      byte[] mask = digest.digest(ByteBuffer.allocate(4).putInt(start / HASH_BYTES).array());
      for (int i = 0; i < HASH_BYTES && start + i < BLOCK_BYTES; i++) {
        block[start + i] ^= mask[i];
      }
    }
    block[0] &= 0x7f;
    return block;
  }
}
