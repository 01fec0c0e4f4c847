package dev.sigscan.daemon.internal.update;

import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Ed25519 keys, in the PEM files that OpenSSL also reads and writes. */
public final class BundleKeys {
  static final String ALGORITHM = "Ed25519";
  private static final String PRIVATE = "PRIVATE KEY";
  private static final String PUBLIC = "PUBLIC KEY";
  private static final int MAX_CHARS = 16 << 10;

  private BundleKeys() {}

  /** Writes a new pair, and replaces no file. */
  public static void generate(Path privateFile, Path publicFile) throws IOException {
    KeyPair pair;
    try {
      pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
    } catch (NoSuchAlgorithmException e) {
      throw new IOException("this Java runtime lacks " + ALGORITHM, e);
    }
    write(privateFile, "rw-------", PRIVATE, pair.getPrivate());
    try {
      write(publicFile, "rw-r--r--", PUBLIC, pair.getPublic());
    } catch (IOException e) {
      Files.delete(privateFile);
      throw e;
    }
  }

  static PrivateKey readPrivate(Path file) throws IOException {
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePrivate(new PKCS8EncodedKeySpec(read(file, PRIVATE)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(RawPaths.text(file) + ": not an Ed25519 private key", e);
    }
  }

  static PublicKey readPublic(Path file) throws IOException {
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePublic(new X509EncodedKeySpec(read(file, PUBLIC)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(RawPaths.text(file) + ": not an Ed25519 public key", e);
    }
  }

  private static byte[] read(Path file, String label) throws IOException {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = SavedText.readAll(in, MAX_CHARS);
    } catch (IOException e) {
      throw FailureText.cannot("read the key", file, e);
    }
    Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]+)-----END").matcher(text);
    if (!block.find()) {
      throw new IOException(RawPaths.text(file) + ": no unencrypted " + label + " in PEM form");
    } else if (text.indexOf("-----BEGIN " + label, block.end()) >= 0) {
      throw new IOException(RawPaths.text(file) + ": several keys; give each a file of its own");
    }
    return Base64.getMimeDecoder().decode(block.group(1));
  }

  private static void write(Path file, String mode, String label, Key key) throws IOException {
    try {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode)));
    } catch (FileAlreadyExistsException e) {
      throw new IOException(RawPaths.text(file) + " exists, and a key is never replaced", e);
    } catch (IOException e) {
      throw FailureText.cannot("create", file, e);
    }
    String body = Base64.getEncoder().encodeToString(key.getEncoded());
    try {
      Files.writeString(
          file, "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n");
    } catch (IOException e) {
      Files.delete(file);
      throw FailureText.cannot("write", file, e);
    }
  }
}
