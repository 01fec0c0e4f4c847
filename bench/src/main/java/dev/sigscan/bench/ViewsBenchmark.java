package dev.sigscan.bench;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.normalize.ViewSink;
import dev.sigscan.internal.normalize.Views;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Making every normalised view of a content, without searching it. Scores are MB/s. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls setUp.
public class ViewsBenchmark {
  @Param({"HTML", "TEXT_ASCII"})
  public FileType type;

  private Content content;

  @Setup
  public void setUp() throws IOException {
    Samples samples = new Samples(1);
    content = Content.of(type == FileType.HTML ? samples.html() : samples.text());
    if (produce() == 0) {
      throw new IllegalStateException(type + " has no views");
    }
  }

  @Benchmark
  public long produce() throws IOException {
    SizeSink sink = new SizeSink();
    Views.produce(type, content, sink);
    return sink.size;
  }

  private static final class SizeSink implements ViewSink {
    private static final Path SPOOL_FOLDER = Path.of(System.getProperty("java.io.tmpdir"));

    private long size;

    @Override
    public boolean wants(Target target) {
      return true;
    }

    @Override
    public Spool spool() {
      return new Spool(SPOOL_FOLDER, Spool.USUAL_MEMORY);
    }

    @Override
    public void view(String name, Set<Target> targets, Content view) {
      size += view.size();
    }

    @Override
    public boolean wantsEmbedded() {
      return false;
    }

    @Override
    public void embedded(String name, FileType container, Content decoded) {}
  }
}
