package dev.sigscan.internal.format.pdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.pdf.filter.PdfFilterDecoder;
import dev.sigscan.internal.format.pdf.syntax.PdfIndex.ObjectHeader;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * A cipher and key with which the strings and streams of a PDF are decrypted.
 *
 * @param fileKey the document's key, one character a byte
 */
record PdfCipher(Method method, String fileKey) {
  enum Method {
    NONE,
    RC4,
    AES_128,
    AES_256
  }

  static final PdfCipher NONE = new PdfCipher(Method.NONE, "");
  private static final int AES_BLOCK = 16;

  InputStream decrypt(InputStream in, ObjectHeader owner) throws IOException {
    try {
      return switch (method) {
        case NONE -> in;
        case RC4 -> {
          Cipher cipher = Cipher.getInstance("RC4");
          cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(objectKey(owner), "RC4"));
          yield new Decryption(in, cipher, false);
        }
        case AES_128, AES_256 -> {
          Cipher cipher = Cipher.getInstance("AES/CBC/NoPadding");
          cipher.init(
              Cipher.DECRYPT_MODE,
              new SecretKeySpec(objectKey(owner), "AES"),
              new IvParameterSpec(Arrays.copyOf(in.readNBytes(AES_BLOCK), AES_BLOCK)));
          yield new Decryption(in, cipher, true);
        }
      };
    } catch (GeneralSecurityException e) {
      throw new DamageException("the key does not suit the cipher", e);
    }
  }

  private byte[] objectKey(ObjectHeader owner) throws GeneralSecurityException {
    byte[] key = fileKey.getBytes(ISO_8859_1);
    if (method == Method.AES_256) {
      return key;
    }
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    md5.update(key);
    long numbers = (long) owner.generation() << 24 | (owner.number() & 0xffffff);
    for (int i = 0; i < 5; i++) {
      md5.update((byte) (numbers >> (8 * i)));
    }
    if (method == Method.AES_128) {
      return md5.digest("sAlT".getBytes(ISO_8859_1));
    }
    return Arrays.copyOf(md5.digest(), Math.min(16, key.length + 5));
  }

  /** Unlike the JDK's stream, this keeps the last block when its padding is wrong. */
  private static final class Decryption extends PdfFilterDecoder {
    private final Cipher cipher;
    private final boolean padded;
    private byte[] held = new byte[0];

    Decryption(InputStream in, Cipher cipher, boolean padded) {
      super(in);
      this.cipher = cipher;
      this.padded = padded;
    }

    @Override
    public boolean step() throws IOException {
      int count = nextBatch();
      if (count == END) {
        emit(held, 0, held.length - padding());
        return false;
      }
      byte[] plain = cipher.update(input, 0, count);
      if (plain != null && plain.length > 0) {
        emit(held, 0, held.length);
        held = plain;
      }
      return true;
    }

    private int padding() {
      int count = padded && held.length > 0 ? held[held.length - 1] & 0xff : 0;
      for (int i = 1; i <= count; i++) {
        if (count > AES_BLOCK || held[held.length - i] != count) {
          return 0;
        }
      }
      return count;
    }
  }
}
