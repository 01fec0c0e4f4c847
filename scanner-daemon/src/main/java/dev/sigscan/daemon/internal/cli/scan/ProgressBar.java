package dev.sigscan.daemon.internal.cli.scan;

import dev.sigscan.daemon.internal.cli.output.Durations;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.text.Plural;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Shows how far a scan is, once it has run for a while on a terminal. The total comes from a second
 * walk on the bar's own thread, so short scans never pay for it and none waits for it.
 */
final class ProgressBar {
  private static final long DELAY_MILLIS = 700;
  private static final long REDRAW_MILLIS = 100;
  private static final int FILES_PER_REDRAW = 5000;
  private static final int WIDTH = 24;

  /** A rough guess at what opening and reporting a file costs, in bytes scanned. */
  private static final long BYTES_PER_FILE = 32 << 10;

  /** An earlier estimate would mostly measure the JVM's warm-up. */
  private static final Duration FIRST_ESTIMATE = Duration.ofSeconds(2);

  record Amount(long files, long bytes) {
    private double work() {
      return bytes + (double) files * BYTES_PER_FILE;
    }
  }

  private final Terminal terminal;
  private final ScanOutput output;
  private final List<GivenPath> paths;
  private final SelectionFlags selection;
  private final Thread thread = new Thread(this::run, "progress");

  ProgressBar(
      Terminal terminal, ScanOutput output, List<GivenPath> paths, SelectionFlags selection) {
    this.selection = selection;
    this.terminal = terminal;
    this.output = output;
    this.paths = paths;
  }

  void start() {
    if (terminal.isInteractive()) {
      thread.setDaemon(true);
      thread.start();
    }
  }

  synchronized void stop() {
    thread.interrupt();
    terminal.showStatus("");
  }

  /** The bar for a known total, which files made during the scan can exceed. */
  static String bar(long done, long total) {
    long all = Math.max(1, Math.max(done, total));
    int filled = (int) (WIDTH * done / all);
    return "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + done + "/" + all;
  }

  /** The time left at the pace so far; empty while there is nothing to judge by. */
  static String estimate(Amount done, Amount total, Duration elapsed) {
    if (done.files() == 0
        || done.files() >= total.files()
        || done.work() >= total.work()
        || elapsed.compareTo(FIRST_ESTIMATE) < 0) {
      return "";
    }
    double seconds = elapsed.toMillis() / 1e3 * (total.work() - done.work()) / done.work();
    return ", about " + Durations.text(Duration.ofSeconds((long) Math.ceil(seconds))) + " left";
  }

  private void run() {
    try {
      Thread.sleep(DELAY_MILLIS);
      Amount total = measure();
      while (true) {
        Amount done = new Amount(output.files(), output.bytes());
        draw(
            bar(done.files(), total.files())
                + (Math.max(done.files(), total.files()) > 1 ? " files, " : " file, ")
                + output.effort()
                + estimate(done, total, output.elapsed()));
        Thread.sleep(REDRAW_MILLIS);
      }
    } catch (InterruptedException stopped) {
      thread.interrupt();
    }
  }

  private Amount measure() throws InterruptedException {
    long files = 0;
    long bytes = 0;
    for (GivenPath path : paths) {
      try (FileWalker walker = selection.walk(path.path())) {
        while (walker.hasNext()) {
          bytes += walker.next().named() ? sizeOf(path.path()) : 0;
          if (files++ % FILES_PER_REDRAW == 0) {
            draw(Plural.of(output.files(), "file") + ", " + output.effort());
          }
        }
        bytes += walker.bytes();
      }
    }
    return new Amount(files, bytes);
  }

  private static long sizeOf(Path file) {
    try {
      return Files.size(file);
    } catch (IOException reportedByTheScan) {
      return 0;
    }
  }

  private synchronized void draw(String line) throws InterruptedException {
    if (thread.isInterrupted()) {
      throw new InterruptedException();
    }
    terminal.showStatus(line);
  }
}
