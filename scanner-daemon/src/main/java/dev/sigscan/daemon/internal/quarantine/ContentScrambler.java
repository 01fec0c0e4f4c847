package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.daemon.internal.files.Sha256;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Hashes a quarantined file's content, and scrambles it with AES. The key is stored beside it: the
 * aim is that nothing runs, opens or detects the copy, and that no file can be crafted to be
 * harmful once scrambled.
 */
final class ContentScrambler {
  static final int KEY_BYTES = 16;
  private static final int CHUNK_BYTES = 64 << 10;

  /** Takes content a piece at a time. */
  interface Sink {
    void accept(byte[] bytes, int length) throws IOException;
  }

  private ContentScrambler() {}

  /** The SHA-256 of the first {@code size} bytes. */
  static String hash(FileChannel file, long size) throws IOException {
    return readAndHash(file, size, (bytes, length) -> {});
  }

  /** Writes a scrambled copy, and returns the hash of the plain content. */
  static String scramble(FileChannel file, long size, String key, Sink out) throws IOException {
    return readAndHash(file, size, throughCipher(key, out));
  }

  /** Writes the plain content, and returns its hash. */
  static String unscramble(FileChannel stored, String key, Sink out) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    read(stored, stored.size(), throughCipher(key, digesting(digest, out)));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static String readAndHash(FileChannel file, long size, Sink out) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    read(file, size, digesting(digest, out));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void read(FileChannel file, long size, Sink out) throws IOException {
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
    for (long at = 0; at < size; at += chunk.position()) {
      if (file.read(chunk.clear().limit((int) Math.min(CHUNK_BYTES, size - at)), at) < 0) {
        throw new FileChangedException();
      }
      out.accept(chunk.array(), chunk.position());
    }
  }

  private static Sink digesting(MessageDigest digest, Sink out) {
    return (bytes, length) -> {
      digest.update(bytes, 0, length);
      out.accept(bytes, length);
    };
  }

  /** Counter mode is its own inverse, and holds no bytes back. Each key is used for one file. */
  private static Sink throughCipher(String key, Sink out) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(HexFormat.of().parseHex(key), "AES"),
          new IvParameterSpec(new byte[cipher.getBlockSize()]));
      return (bytes, length) -> out.accept(cipher.update(bytes, 0, length), length);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks AES", e);
    }
  }
}
