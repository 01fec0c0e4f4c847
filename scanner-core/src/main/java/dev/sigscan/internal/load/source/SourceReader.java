package dev.sigscan.internal.load.source;

import dev.sigscan.FeedVersion;
import dev.sigscan.LoadOptions;
import dev.sigscan.internal.signature.parse.SignatureFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Opens one source, and hands over each signature file in it along with its format. */
public record SourceReader(LoadOptions options, SigningKeys keys) {
  /** Takes a plain file, or a member named like {@code daily.cvd/daily.ndb}. */
  public interface Parts {
    /** Leaves the stream open. */
    void read(String name, SignatureFormat format, InputStream in) throws IOException;
  }

  /**
   * Returns the release, if the source is a container.
   *
   * @throws FileSystemException naming the source; what was handed over must then be discarded
   */
  public Optional<FeedVersion> read(Path source, Parts parts) throws FileSystemException {
    String name = source.toString();
    CvdKind kind = CvdKind.of(name);
    try {
      if (kind != null) {
        return Optional.of(readContainer(source, kind, parts));
      }
      try (InputStream in = Files.newInputStream(source)) {
        parts.read(name, formatOf(name), in);
      }
      return Optional.empty();
    } catch (IOException e) {
      throw failure(source, e);
    }
  }

  /** The failure, with the source's name. */
  static FileSystemException failure(Path source, IOException cause) {
    if (cause instanceof FileSystemException named) {
      return named;
    }
    String name = source.toString();
    String prefix = CvdKind.of(name) == null ? "" : "the container is refused: ";
    return new FileSystemException(name, null, prefix + cause.getMessage());
  }

  private FeedVersion readContainer(Path source, CvdKind kind, Parts parts) throws IOException {
    // One descriptor serves the check and the reading, as freshclam may swap the file in between.
    try (SeekableByteChannel file = Files.newByteChannel(source)) {
      CvdHeader header =
          CvdReader.read(
              file,
              kind,
              keys,
              (member, in) ->
                  parts.read(source + "/" + member, formatOf(source + "/" + member), in));
      String name = SignatureFormats.withoutEnding(String.valueOf(source.getFileName()));
      return new FeedVersion(name, header.version(), header.built());
    }
  }

  private SignatureFormat formatOf(String name) {
    if (SignatureFormats.isPotentiallyUnwanted(name) && !options.potentiallyUnwanted()) {
      return UnsupportedFormats.SWITCHED_OFF;
    }
    SignatureFormat format = SignatureFormats.of(name, options);
    if (format == null) {
      return UnsupportedFormats.UNKNOWN_MEMBER;
    }
    return SignatureFormats.isPotentiallyUnwanted(name)
        ? CategoryFilter.around(format, options)
        : format;
  }
}
