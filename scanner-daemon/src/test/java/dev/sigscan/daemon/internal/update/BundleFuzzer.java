package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bundles, as they come and behind the signature check. An input is a manifest, a NUL and the
 * members' bytes; in the manifest, # stands for the hash and size of those bytes.
 */
public final class BundleFuzzer {
  private static final KeyPair KEYS = newKeys();
  private static final Path FOLDER = Path.of("/staged");

  private BundleFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException, GeneralSecurityException {
    if (read(input) != null) {
      throw new AssertionError("a bundle that nobody signed is accepted");
    }
    String[] parts = new String(input, ISO_8859_1).split("\0", 2);
    if (parts.length < 2) {
      return;
    }
    BundleFile body =
        BundleFile.copy(
            "",
            Long.MAX_VALUE,
            new ByteArrayInputStream(parts[1].getBytes(ISO_8859_1)),
            OutputStream.nullOutputStream());
    String text = parts[0].replace("#", body.sha256() + " " + body.size());
    Signature signer = Signature.getInstance(BundleKeys.ALGORITHM);
    signer.initSign(KEYS.getPrivate());
    signer.update(text.getBytes(ISO_8859_1));
    String signature = "signature " + HexFormat.of().formatHex(signer.sign()) + "\n";
    BundleManifest manifest = read((text + signature + parts[1]).getBytes(ISO_8859_1));
    if (manifest != null && (manifest.version() < 1 || manifest.size() > parts[1].length())) {
      throw new AssertionError("accepted: " + manifest);
    }
  }

  /** Null if the bundle is refused. Nothing is written. */
  private static @Nullable BundleManifest read(byte[] bundle) {
    InputStream in = new ByteArrayInputStream(bundle);
    try {
      BundleManifest manifest = BundleManifest.read(in, List.of(KEYS.getPublic()));
      for (BundleFile member : manifest.members()) {
        Path file = FOLDER.resolve(member.name());
        if (!file.startsWith(FOLDER) || !file.equals(file.normalize())) {
          throw new AssertionError(member.name() + " leaves the bundle's folder");
        }
        member.copyChecked(in, OutputStream.nullOutputStream());
      }
      return manifest;
    } catch (IOException refused) {
      return null;
    }
  }

  public static List<byte[]> seeds() {
    return Stream.of(
            "file # a.ndb\n\0A:0:*:61626364\n",
            "file # more/b c.yar\nfile # d.yaml\n\0",
            "signature " + "01".repeat(64) + "\n")
        .map(rest -> ("sigscan-bundle 1\nversion 7\n" + rest).getBytes(ISO_8859_1))
        .toList();
  }

  private static KeyPair newKeys() {
    try {
      return KeyPairGenerator.getInstance(BundleKeys.ALGORITHM).generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
