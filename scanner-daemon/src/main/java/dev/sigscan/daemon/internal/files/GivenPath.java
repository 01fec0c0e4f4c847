package dev.sigscan.daemon.internal.files;

import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** A path as someone spelled it. Reports keep the spelling, which {@link Path} would tidy. */
public final class GivenPath {
  private final byte[] spelling;
  private final Path path;

  /** Takes the raw bytes of a path, which must hold no NUL. */
  public GivenPath(byte[] spelling) {
    this.spelling = spelling.clone();
    this.path = RawPaths.of(spelling);
  }

  /** The path to open or walk. */
  public Path path() {
    return path;
  }

  /** Whether it is "-". */
  public boolean isStandardInput() {
    return Arrays.equals(spelling, new byte[] {'-'});
  }

  /** The bytes as given. */
  public byte[] spelling() {
    return spelling.clone();
  }

  /**
   * The given spelling, joined with the names that lead from a root down to a file.
   *
   * @param root {@link #path()}, or the absolute form of it that was walked
   */
  public byte[] spell(Path root, Path file) {
    if (file.getNameCount() <= root.getNameCount()) {
      return spelling();
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(spelling);
    if (spelling[spelling.length - 1] != '/') {
      joined.write('/');
    }
    joined.writeBytes(RawPaths.bytes(file.subpath(root.getNameCount(), file.getNameCount())));
    return joined.toByteArray();
  }
}
