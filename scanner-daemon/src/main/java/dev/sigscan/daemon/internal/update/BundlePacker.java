package dev.sigscan.daemon.internal.update;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.files.DurableFiles;
import dev.sigscan.daemon.internal.files.FailureText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.signatures.SignatureFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.PrivateKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Packs signature files into one signed bundle. */
public final class BundlePacker {
  private BundlePacker() {}

  /**
   * Signs a signature file, or those in a folder. The output appears whole, so a web server may be
   * serving it.
   *
   * @return the signatures that were packed
   */
  public static Database pack(
      Path source, LoadOptions options, long version, Path keyFile, Path output)
      throws IOException {
    if (version < 1 || version > BundleManifest.MAX_VERSION) {
      throw new IOException("the version must be from 1 to " + BundleManifest.MAX_VERSION);
    }
    PrivateKey key = BundleKeys.readPrivate(keyFile);
    Map<BundleFile, Path> files = new LinkedHashMap<>();
    for (Path file : list(source)) {
      String name =
          RawPaths.text(file.equals(source) ? file.getFileName() : source.relativize(file));
      BundleFile.checkName(name);
      try (InputStream in = Files.newInputStream(file)) {
        files.put(BundleFile.copy(name, Long.MAX_VALUE, in, OutputStream.nullOutputStream()), file);
      } catch (IOException e) {
        throw FailureText.cannot("read", file, e);
      }
    }
    // Between hashing and copying, so that a file which changes after its check is noticed.
    Database database =
        BundleValidation.load(List.copyOf(files.values()), options.withPotentiallyUnwanted(true));
    write(new BundleManifest(version, List.copyOf(files.keySet())).signedWith(key), files, output);
    return database;
  }

  private static List<Path> list(Path source) throws IOException {
    List<Path> files;
    try {
      // The walk passes over what is missing.
      source.getFileSystem().provider().checkAccess(source);
      files = SignatureFiles.inFolder(source);
    } catch (FileSystemException e) {
      throw FailureText.cannot("read", e.getFile() == null ? source : RawPaths.of(e.getFile()), e);
    } catch (IOException e) {
      throw FailureText.cannot("read", source, e);
    }
    if (files.isEmpty() || files.size() > BundleManifest.MAX_MEMBERS) {
      throw new IOException(
          "a bundle needs 1 to "
              + BundleManifest.MAX_MEMBERS
              + " signature files, and "
              + RawPaths.text(source)
              + " has "
              + files.size());
    }
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        throw new IOException(RawPaths.text(file) + ": not a regular file");
      }
    }
    return files;
  }

  private static void write(byte[] head, Map<BundleFile, Path> files, Path output)
      throws IOException {
    Path unfinished = output.resolveSibling(".sigscan-" + UUID.randomUUID());
    try {
      try (OutputStream out = Files.newOutputStream(unfinished, StandardOpenOption.CREATE_NEW)) {
        out.write(head);
        for (Map.Entry<BundleFile, Path> file : files.entrySet()) {
          try (InputStream in = Files.newInputStream(file.getValue())) {
            file.getKey().copyChecked(in, out);
          }
        }
      }
      DurableFiles.sync(unfinished);
      Files.move(unfinished, output, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw FailureText.cannot("write", output, e);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }
}
