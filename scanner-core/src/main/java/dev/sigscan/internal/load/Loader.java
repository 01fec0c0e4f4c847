package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Diagnostic;
import dev.sigscan.LoadOptions;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.SignatureFormat;
import dev.sigscan.internal.signature.SignatureSink;
import dev.sigscan.internal.text.UnreadableTextException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;

/** Reads signature files into an index. */
public final class Loader {
  /** A file of something else under a signature file's name must not fill memory and the log. */
  private static final int MAX_FAULTS_PER_FILE = 10_000;

  private static final int ID_BYTES = 4;

  private final OfficialNames.Builder officialNames;
  private final Index.Builder index = new Index.Builder();
  private final ChecksumIgnores checksumIgnores = new ChecksumIgnores();
  private final Map<String, Long> unsupported = new TreeMap<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final MessageDigest identity = HashAlgorithm.SHA256.newDigest();

  private record Fault(String file, int line, int column, String message) implements Diagnostic {}

  private Loader(List<Path> files) {
    officialNames = new OfficialNames.Builder(files);
  }

  /**
   * Loads files and folders.
   *
   * @throws IOException if one cannot be read, since a database with a file missing would pass what
   *     that file detects
   */
  public static Loaded load(List<Path> sources, LoadOptions options) throws IOException {
    return load(sources, options, SigningKeys.OFFICIAL);
  }

  static Loaded load(List<Path> sources, LoadOptions options, SigningKeys keys) throws IOException {
    List<Path> files = SourceFiles.find(sources);
    Loader loader = new Loader(files);
    if (options.potentiallyUnwanted()) {
      loader.identity.update("pua\0".getBytes(UTF_8));
    }
    SourceReader reader = new SourceReader(options, keys);
    options
        .variables()
        .forEach(
            (name, value) -> loader.identity.update((name + "=" + value + "\0").getBytes(UTF_8)));
    List<Release> releases = new ArrayList<>();

    for (Path file : files) {
      loader.officialNames.enter(file);
      reader
          .read(file, (name, format, in) -> loader.readPart(file, name, format, in))
          .ifPresent(releases::add);
    }
    for (Path file : loader.checksumIgnores.isEmpty() ? List.<Path>of() : files) {
      reader.read(
          file,
          (name, format, in) ->
              loader.read(
                  name, loader.checksumIgnores.finder(), in, HashAlgorithm.SHA256.newDigest()));
    }
    return new Loaded(
        loader.index.build(),
        HexFormat.of().formatHex(loader.identity.digest(), 0, ID_BYTES),
        loader.index.signatureCount(),
        Collections.unmodifiableMap(loader.unsupported),
        List.copyOf(loader.diagnostics),
        releases.stream().max(Release.PROMINENCE),
        loader.officialNames.build(),
        List.copyOf(loader.parts));
  }

  private void readPart(Path source, String name, SignatureFormat format, InputStream in)
      throws IOException {
    MessageDigest digest = HashAlgorithm.SHA256.newDigest();
    BoundedInputStream counted =
        BoundedInputStream.builder().setInputStream(new DigestInputStream(in, digest)).get();
    long entries = read(name, format, counted, digest);
    Part part = new Part(source, name, counted.getCount(), Part.hex(digest), entries);
    parts.add(part);
    identity.update((Formats.ending(name) + "\0" + part.digest()).getBytes(UTF_8));
  }

  /** Returns the number of entries. */
  private long read(String name, SignatureFormat format, InputStream in, MessageDigest includes)
      throws IOException {
    FileSink sink = new FileSink(name, includes);
    try {
      format.read(CloseShieldInputStream.wrap(in), sink);
    } catch (UnreadableTextException e) {
      sink.skipped(0, 0, String.valueOf(e.getMessage()));
    }
    sink.finish();
    return sink.entries;
  }

  private final class FileSink implements SignatureSink {
    private final MessageDigest includes;
    private String file;
    private long faults;
    private long entries;

    FileSink(String file, MessageDigest includes) {
      this.file = file;
      this.includes = includes;
    }

    @Override
    public void inFile(String file) {
      this.file = file;
    }

    @Override
    public byte[] include(Path included) throws IOException {
      byte[] bytes = SignatureSink.readIncluded(included);
      includes.update(bytes);
      return bytes;
    }

    @Override
    public void add(Signature signature) {
      entries++;
      if (signature instanceof Signature.Ignore ignore && !ignore.checksum().isEmpty()) {
        checksumIgnores.add(ignore.name(), ignore.checksum());
      } else {
        index.add(signature);
        officialNames.add(signature);
      }
    }

    @Override
    public void unsupported(String kind) {
      unsupported.merge(kind, 1L, Long::sum);
    }

    @Override
    public void skipped(int line, int column, String reason) {
      if (++faults <= MAX_FAULTS_PER_FILE) {
        diagnostics.add(new Fault(file, line, column, reason));
      }
    }

    void finish() {
      if (faults > MAX_FAULTS_PER_FILE) {
        long more = faults - MAX_FAULTS_PER_FILE;
        diagnostics.add(new Fault(file, 0, 0, more + " more faulty lines are skipped"));
      }
    }
  }
}
