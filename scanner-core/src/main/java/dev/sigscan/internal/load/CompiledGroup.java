package dev.sigscan.internal.load;

import dev.sigscan.Diagnostic;
import dev.sigscan.FeedVersion;
import dev.sigscan.LoadedFile;
import dev.sigscan.internal.index.LazyTable;
import dev.sigscan.internal.index.Segment;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of compiling a group of signature files: their tables, and what was noted on the way,
 * such as faulty lines.
 *
 * @param names hashes of the signatures' names, sorted, if the group lists them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CompiledGroup(Notes notes, Segment segment, long[] names) {
  /**
   * All that is no signature.
   *
   * @param sources one for each file of the group
   * @param ignores the entries that hold only for a line with their checksum
   */
  record Notes(
      List<SourceFingerprint> sources,
      List<Include> includes,
      List<FilePart> parts,
      List<Fault> faults,
      List<Unsupported> unsupported,
      List<Edition> editions,
      List<Signature.Ignore> ignores) {
    /** Whether the files still hold what was compiled. */
    boolean fit(SourceGroup group) {
      return IntStream.range(0, sources.size())
              .allMatch(i -> sources.get(i).fits(group.files().get(i)))
          && includes.stream().allMatch(include -> include.content().fits(Path.of(include.file())));
    }
  }

  record Include(String file, SourceFingerprint content) {}

  /** A {@link LoadedFile} whose source is a file of the group, by number. */
  record FilePart(int file, String name, long size, String digest, long entries) {}

  record Fault(String file, int line, int column, String message) implements Diagnostic {}

  record Unsupported(String kind, long count) {}

  /** A {@link FeedVersion}, with its time in seconds. */
  record Edition(String name, long version, long built) {}

  static CompiledGroup read(Notes notes, ArrayReader in) throws IOException {
    return new CompiledGroup(notes, Segment.read(in), in.longs());
  }

  void write(ArrayWriter out) throws IOException {
    LazyTable.of(Notes.class, List.of(notes)).write(out);
    segment.write(out);
    out.write(names);
  }
}
