package dev.sigscan.internal.format;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.fuzz.Seeds;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * The unpackers, one level deep. A scan reports whatever they throw as damage, so they are called
 * directly: an unchecked exception is a finding, unless a library threw it.
 */
public final class ContainerFuzzer implements MemberSink {
  private static final TypeDetector DETECTOR = new TypeDetector(List.of());

  /** What the JVM says of a slip, for those that an unpacker catches itself. */
  private static final Pattern SLIP =
      Pattern.compile(
          "out of bounds for|Cannot invoke \"dev|dev\\S+ cannot be cast|: begin -?\\d+, end");

  /** Stands in for a scan's budget, in bytes. */
  private long room = 1 << 20;

  private final FileType type;

  private ContainerFuzzer(FileType type) {
    this.type = type;
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Content content = Content.of(input);
    FileType type = DETECTOR.detect(content);
    Unpacker unpacker = Unpackers.of(type);
    ContainerFuzzer sink = new ContainerFuzzer(type);
    if (unpacker != null) {
      sink.attempt(out -> unpacker.unpack(content, sink));
    }
    sink.attempt(out -> EmbeddedFiles.find(type, content, sink));
  }

  /** .ci/fuzz adds the containers that the unpackers' tests build. */
  public static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds =
        new ArrayList<>(
            Seeds.of(
                "From: a\nTo: b\nSubject: c\nContent-Type: multipart/mixed; boundary=b\n\n--b\nContent-Transfer-Encoding: base64\n\nYWJj\n--b--\n",
                "{\\rtf1{\\object{\\*\\objdata 0105000002000000}}\\bin2 ab}",
                "%PDF-1.4\n1 0 obj\n<</Length 5/Filter/ASCIIHexDecode>>\nstream\n6162>\nendstream\nendobj\n"));
    seeds.add(tar("a"));
    return seeds;
  }

  public static byte[] tar(String member) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      tar.putArchiveEntry(new TarArchiveEntry(member));
      tar.closeArchiveEntry();
    }
    return bytes.toByteArray();
  }

  private boolean attempt(Producer producer) {
    try {
      producer.writeTo(
          new OutputStream() {
            @Override
            public void write(int value) throws IOException {
              spend(1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              Objects.checkFromIndexSize(offset, length, bytes.length);
              spend(length);
            }
          });
      return true;
    } catch (IOException | RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof RuntimeException unchecked && isOurs(unchecked)) {
          throw unchecked;
        }
      }
      return false;
    }
  }

  private static boolean isOurs(RuntimeException e) {
    return !(e instanceof UncheckedIOException)
        && Stream.of(e.getStackTrace())
            .map(StackTraceElement::getClassName)
            .filter(name -> !name.matches("(java|jdk|sun|com\\.code_intelligence)\\..*"))
            .limit(1)
            .anyMatch(name -> name.startsWith("dev.sigscan."));
  }

  private void spend(long bytes) throws IOException {
    room -= bytes;
    checkpoint();
  }

  @Override
  public boolean stream(Member member, Source source) throws IOException {
    return written(member, out -> source.open().transferTo(out));
  }

  @Override
  public boolean written(Member member, Producer producer) throws IOException {
    spend(1000);
    return attempt(producer);
  }

  @Override
  public boolean macro(Member member, Source source) throws IOException {
    return stream(member, source);
  }

  @Override
  public void content(Member member, Content content) throws IOException {
    stream(member, content::stream);
  }

  @Override
  public void embedded(Member member, Content range, boolean certain) throws IOException {
    content(member, range);
  }

  @Override
  public void unreadable(Member member, ProblemCode code, String message) throws IOException {
    spend(1000);
    problem(code, message);
  }

  @Override
  public void problem(ProblemCode code, String message) {
    // POI meets a bad sector number in the same words.
    if (type != FileType.MSOLE2 && SLIP.matcher(message).find()) {
      throw new AssertionError(message);
    }
  }

  @Override
  public void containerIs(FileType exact) {}

  @Override
  public Spool spool() {
    return new Spool(ScanOptions.defaults().spoolFolder(), Spool.USUAL_MEMORY);
  }

  @Override
  public void checkpoint() throws IOException {
    if (room < 0) {
      throw new LimitException(ProblemCode.SIZE_LIMIT, "the members are too large");
    }
  }
}
