package dev.sigscan.daemon.internal.update;

import dev.sigscan.daemon.internal.files.Sha256;
import dev.sigscan.signatures.SignatureFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** One file of a bundle. */
record BundleFile(String name, long size, String sha256) {
  private static final int MAX_NAME = 255;
  private static final Pattern PART = Pattern.compile("\\w[\\w .+@=,()-]*");

  /** Accepts only names that stay in the bundle's folder, and that the loader reads there. */
  static void checkName(String name) throws IOException {
    if (name.length() > MAX_NAME
        || !Arrays.stream(name.split("/", -1)).allMatch(PART.asMatchPredicate())) {
      throw new IOException(
          "unsafe file name '"
              + name
              + "': it may have "
              + MAX_NAME
              + " characters, and each part must begin with an ASCII letter, a digit or _ and go on with those, spaces or .+@=,()-");
    }
    Path path = Path.of(name);
    if (!SignatureFiles.isSignatureFile(path)) {
      throw new IOException("'" + name + "' is not a signature file");
    }
    for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
      if (SignatureFiles.isSkippedFolder(folder)) {
        throw new IOException("'" + name + "' is in a folder that is never loaded");
      }
    }
  }

  /** Copies {@code size} bytes, or fewer if the input ends, and describes what was copied. */
  static BundleFile copy(String name, long size, InputStream in, OutputStream out)
      throws IOException {
    MessageDigest digest = Sha256.newDigest();
    byte[] buffer = new byte[64 << 10];
    long copied = 0;
    while (copied < size) {
      int count = in.read(buffer, 0, (int) Math.min(buffer.length, size - copied));
      if (count < 0) {
        break;
      }
      digest.update(buffer, 0, count);
      out.write(buffer, 0, count);
      copied += count;
    }
    return new BundleFile(name, copied, HexFormat.of().formatHex(digest.digest()));
  }

  /** Copies this file's bytes, and fails if they are not the ones that were signed. */
  void copyChecked(InputStream in, OutputStream out) throws IOException {
    BundleFile found = copy(name, size, in, out);
    if (found.size < size) {
      throw new IOException("the bundle is cut short in '" + name + "'");
    } else if (!found.equals(this)) {
      throw new IOException("'" + name + "' was altered: its hash is not the signed one");
    }
  }
}
