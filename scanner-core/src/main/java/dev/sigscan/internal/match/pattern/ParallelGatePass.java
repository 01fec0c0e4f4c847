package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.RuleIndex;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** The first pass over a large content, cut into slices that idle threads help with. */
public final class ParallelGatePass {
  public static final int SLICE_CHUNKS = 64;

  private final TypedContent input;
  private final Content content;
  private final RuleIndex.Plan plan;
  private final Executor helpers;
  private final Queue<GatePass> spares;
  private final int chunk;
  private final List<Map<Integer, Span>> found;

  /**
   * A member's content may be a buffer that serves one thread. Reading is a small part of the work.
   */
  private record OneAtATime(Content content) implements Content {
    @Override
    public long size() {
      return content.size();
    }

    @Override
    public synchronized void read(long position, byte[] into, int offset, int length)
        throws IOException {
      content.read(position, into, offset, length);
    }
  }

  private long next;
  private int running;
  private @Nullable Throwable failure;

  /** {@code spares} keeps the helpers' scratch space for the next content. */
  public ParallelGatePass(
      TypedContent input,
      RuleIndex.Plan plan,
      Executor helpers,
      Queue<GatePass> spares,
      int chunk) {
    this.input = input;
    content = new OneAtATime(input.content());
    this.plan = plan;
    this.helpers = helpers;
    this.spares = spares;
    this.chunk = chunk;
    found = plan.tables().stream().<Map<Integer, Span>>map(part -> new HashMap<>()).toList();
  }

  /** Leaves the result where {@code own} would have left it. */
  public void run(GatePass own) throws IOException {
    work(own);
    awaitHelpers();
    for (int i = 0; i < found.size(); i++) {
      OpenGates open = own.openGates(plan.tables().get(i).table());
      open.clear();
      found.get(i).forEach((gate, span) -> open.open(gate, span.from(), span.to()));
    }
  }

  private void help() {
    if (hasWork()) {
      // Before a slice is taken, since the scan waits for every slice that was.
      GatePass pass = spares.poll();
      if (pass == null) {
        ChunkBuffer buffer = new ChunkBuffer(chunk);
        pass = new GatePass(buffer, new FragmentVerifier(buffer), new PatternCache());
      }
      work(pass);
      spares.add(pass);
    }
  }

  private synchronized boolean hasWork() {
    return next < content.size() && failure == null;
  }

  /** Whoever starts asks for one more helper, so all idle threads join without being counted. */
  private void work(GatePass pass) {
    TypedContent own = input.readThrough(content);
    Span first = take();
    for (Span slice = first; slice != null; slice = take()) {
      try {
        if (slice.equals(first)) {
          askForHelp();
        }
        pass.run(own, plan, slice);
        merge(pass);
        finish(null);
      } catch (IOException | RuntimeException | Error e) {
        finish(e);
      }
    }
  }

  private void askForHelp() {
    try {
      helpers.execute(this::help);
    } catch (RejectedExecutionException e) {
      // The threads that are at work do it all.
    }
  }

  private synchronized @Nullable Span take() {
    long size = input.content().size();
    if (!hasWork()) {
      return null;
    }
    long from = next;
    next = Math.min(size, from + (long) SLICE_CHUNKS * chunk);
    running++;
    return new Span(from, next);
  }

  /** Keeps the earliest match of each gate. */
  private synchronized void merge(GatePass pass) {
    for (int i = 0; i < found.size(); i++) {
      OpenGates open = pass.openGates(plan.tables().get(i).table());
      for (int place = 0; place < open.numbers().size(); place++) {
        int gate = open.numbers().get(place);
        found
            .get(i)
            .merge(
                gate,
                open.firstMatch(gate),
                (one, other) -> one.from() < other.from() ? one : other);
      }
    }
  }

  private synchronized void finish(@Nullable Throwable cause) {
    failure = failure != null ? failure : cause;
    running--;
    notifyAll();
  }

  private synchronized void awaitHelpers() throws IOException {
    try {
      while (running > 0) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure = new InterruptedIOException();
    }
    if (failure != null) {
      throw failure instanceof IOException cause ? cause : new IOException(failure);
    }
  }
}
