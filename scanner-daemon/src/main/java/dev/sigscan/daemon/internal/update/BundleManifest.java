package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The signed head of a bundle: its version, and the name, size and hash of each file. The files'
 * bytes follow it in that order.
 */
record BundleManifest(long version, List<BundleFile> members) {
  static final long MAX_VERSION = 999_999_999_999_999L;
  static final int MAX_MEMBERS = 10_000;
  static final int MAX_BYTES = 4 << 20;

  private static final String MAGIC = "sigscan-bundle ";
  private static final String FIRST_LINE = MAGIC + "1\n";
  private static final Pattern VERSION = Pattern.compile("version ([1-9]\\d{0,14})");
  private static final Pattern FILE = Pattern.compile("file ([0-9a-f]{64}) (\\d{1,14}) (.+)");
  private static final Pattern SIGNATURE = Pattern.compile("signature ([0-9a-f]{128})\n");

  /** Reads up to the first member. No entry is interpreted before the signature is verified. */
  static BundleManifest read(InputStream in, List<PublicKey> trusted) throws IOException {
    String first = new String(in.readNBytes(FIRST_LINE.length()), ISO_8859_1);
    if (!first.equals(FIRST_LINE)) {
      throw new IOException(
          first.startsWith(MAGIC) && first.length() == FIRST_LINE.length()
              ? "the bundle's format is not 1, which this sigscan reads"
              : "not a signed bundle; 'sigscan db pack' makes one");
    }
    StringBuilder text = new StringBuilder(first);
    String line = readLine(in, MAX_BYTES);
    while (line.startsWith("version ") || line.startsWith("file ")) {
      text.append(line);
      line = readLine(in, MAX_BYTES - text.length());
    }
    Matcher signature = SIGNATURE.matcher(line);
    if (!signature.matches()) {
      throw new IOException("the bundle is unsigned, or its manifest is damaged");
    }
    for (PublicKey key : trusted) {
      if (verifies(key, text.toString(), HexFormat.of().parseHex(signature.group(1)))) {
        return parse(text.toString().lines().toList());
      }
    }
    throw new IOException(
        "bad signature: the bundle was altered, or its key is not in 'trusted-keys'");
  }

  /** The lines that the signature covers. */
  String text() {
    StringBuilder text = new StringBuilder(FIRST_LINE + "version " + version + "\n");
    for (BundleFile member : members) {
      text.append("file " + member.sha256() + " " + member.size() + " " + member.name() + "\n");
    }
    return text.toString();
  }

  byte[] signedWith(PrivateKey key) throws IOException {
    String text = text();
    try {
      Signature signer = Signature.getInstance(BundleKeys.ALGORITHM);
      signer.initSign(key);
      signer.update(text.getBytes(ISO_8859_1));
      return (text + "signature " + HexFormat.of().formatHex(signer.sign()) + "\n")
          .getBytes(ISO_8859_1);
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot sign: " + e.getMessage(), e);
    }
  }

  long size() {
    return members.stream().mapToLong(BundleFile::size).sum();
  }

  private static boolean verifies(PublicKey key, String text, byte[] signature) throws IOException {
    try {
      Signature verifier = Signature.getInstance(BundleKeys.ALGORITHM);
      verifier.initVerify(key);
      verifier.update(text.getBytes(ISO_8859_1));
      return verifier.verify(signature);
    } catch (SignatureException notOnTheCurve) {
      return false;
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot use a trusted key: " + e.getMessage(), e);
    }
  }

  private static BundleManifest parse(List<String> lines) throws IOException {
    Matcher version = VERSION.matcher(lines.size() < 2 ? "" : lines.get(1));
    if (!version.matches()) {
      throw new IOException("the manifest has no valid version");
    } else if (lines.size() - 2 > MAX_MEMBERS) {
      throw new IOException("a bundle may have " + MAX_MEMBERS + " files at most");
    }
    Map<String, BundleFile> members = new LinkedHashMap<>();
    for (String line : lines.subList(2, lines.size())) {
      Matcher file = FILE.matcher(line);
      if (!file.matches()) {
        throw new IOException("the manifest has a malformed line: " + line);
      }
      String name = file.group(3);
      BundleFile.checkName(name);
      if (members.put(name, new BundleFile(name, Long.parseLong(file.group(2)), file.group(1)))
          != null) {
        throw new IOException("the manifest lists '" + name + "' twice");
      }
    }
    return new BundleManifest(Long.parseLong(version.group(1)), List.copyOf(members.values()));
  }

  private static String readLine(InputStream in, int room) throws IOException {
    StringBuilder line = new StringBuilder();
    while (line.length() < room) {
      int next = in.read();
      if (next < 0) {
        throw new IOException("the bundle is cut short in its manifest, or is unsigned");
      }
      line.append((char) next);
      if (next == '\n') {
        return line.toString();
      }
    }
    throw new IOException("the manifest is larger than " + MAX_BYTES + " bytes");
  }
}
