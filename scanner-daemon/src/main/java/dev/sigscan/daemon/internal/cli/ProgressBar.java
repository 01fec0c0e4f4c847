package dev.sigscan.daemon.internal.cli;

import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.GivenPath;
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

  private final Terminal terminal;
  private final ScanOutput output;
  private final List<GivenPath> paths;
  private final Thread thread = new Thread(this::run, "progress");

  ProgressBar(Terminal terminal, ScanOutput output, List<GivenPath> paths) {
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

  private void run() {
    try {
      Thread.sleep(DELAY_MILLIS);
      long total = countFiles();
      while (true) {
        draw(bar(output.files(), total));
        Thread.sleep(REDRAW_MILLIS);
      }
    } catch (InterruptedException stopped) {
      thread.interrupt();
    }
  }

  private long countFiles() throws InterruptedException {
    long total = 0;
    for (GivenPath path : paths) {
      try (FileWalker walker = new FileWalker(path.path())) {
        for (; walker.hasNext(); walker.next()) {
          if (total++ % FILES_PER_REDRAW == 0) {
            draw(Long.toString(output.files()));
          }
        }
      }
    }
    return total;
  }

  private synchronized void draw(String files) throws InterruptedException {
    if (thread.isInterrupted()) {
      throw new InterruptedException();
    }
    terminal.showStatus(files + " files, " + output.effort());
  }
}
