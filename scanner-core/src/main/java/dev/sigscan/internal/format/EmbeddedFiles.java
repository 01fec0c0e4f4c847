package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.Executable;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Finds archives, documents and programs that lie inside or after other content. */
public final class EmbeddedFiles {
  private static final int MAX_FILES = 100_000;

  /** The readers of these types account for every byte themselves. */
  private static final Set<FileType> ACCOUNTED =
      EnumSet.of(
          FileType.ZIP,
          FileType.POSIX_TAR,
          FileType.OLD_TAR,
          FileType.GZ,
          FileType.BZ,
          FileType.XZ,
          FileType.LZMA,
          FileType.ZSTD,
          FileType.AR,
          FileType.SEVEN_ZIP,
          FileType.ISO9660,
          FileType.CPIO_OLD,
          FileType.CPIO_ODC,
          FileType.CPIO_NEWC,
          FileType.CPIO_CRC);

  private final Content content;
  private final List<Landmarks.Found> files = new ArrayList<>(0);

  /** One ZIP reader takes all entries from the first on. */
  private boolean hasZip;

  private EmbeddedFiles(Content content) {
    this.content = content;
  }

  public static boolean mayLieIn(FileType type) {
    return !ACCOUNTED.contains(type);
  }

  public static void find(FileType type, Content content, MemberSink sink) throws IOException {
    EmbeddedFiles found = new EmbeddedFiles(content);
    Landmarks.in(content, found::note);
    // A container may hold pieces of its members, which look like damaged files.
    found.offer(sink, Unpackers.of(type) == null);
  }

  private void note(Landmarks.Found found) throws LimitException {
    if (found.landmark() != Landmark.ZIP || !hasZip) {
      hasZip |= found.landmark() == Landmark.ZIP;
      files.add(found);
    }
    if (files.size() > MAX_FILES) {
      throw new LimitException(
          ProblemCode.MEMBER_LIMIT, "more than " + MAX_FILES + " embedded files");
    }
  }

  private void offer(MemberSink sink, boolean whole) throws IOException {
    for (int i = 0; i < files.size(); i++) {
      Landmark landmark = files.get(i).landmark();
      long start = files.get(i).start();
      Content rest = content.slice(start, content.size() - start);
      long length =
          switch (landmark) {
            case PE -> programLength(FileType.MSEXE, rest, i);
            case ELF -> programLength(FileType.ELF, rest, i);
            case PDF, OLE2 -> nextOfItsKind(i, start) - start;
            default -> rest.size();
          };
      if (landmark == Landmark.NSIS || landmark == Landmark.AUTOIT) {
        sink.problem(
            ProblemCode.UNSUPPORTED, "the files packed by " + landmark + " cannot be opened");
      } else if (length > 0) {
        sink.embedded(
            Member.named("@" + start), rest.slice(0, length), whole && landmark.isProof());
      }
    }
  }

  /** A program goes on until the next one after its sections, since it may have an overlay. */
  private long programLength(FileType type, Content rest, int index) throws IOException {
    Executable program = Executable.parse(type, rest);
    if (program == null) {
      return 0;
    }
    long start = files.get(index).start();
    long sections =
        program.sections().stream()
            .mapToLong(section -> section.offset() + section.size())
            .filter(end -> end <= rest.size())
            .max()
            .orElse(0);
    return nextOfItsKind(index, start + sections) - start;
  }

  private long nextOfItsKind(int index, long from) {
    for (Landmarks.Found next : files.subList(index + 1, files.size())) {
      if (next.landmark() == files.get(index).landmark() && next.start() >= from) {
        return next.start();
      }
    }
    return content.size();
  }
}
