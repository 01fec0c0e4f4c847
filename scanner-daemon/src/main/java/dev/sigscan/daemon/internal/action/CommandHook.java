package dev.sigscan.daemon.internal.action;

import dev.sigscan.daemon.internal.service.worker.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs a program with the report on its standard input. Nothing of a file is in its arguments. */
record CommandHook(List<String> command) implements Hook {
  @Override
  public void deliver(byte[] line, Duration limit)
      throws IOException, InterruptedException, TimeoutException {
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      // On a thread of its own, since a program that does not read would block the write.
      Threads.named("hook-input").newThread(() -> feed(process, line)).start();
      if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new TimeoutException();
      }
      if (process.exitValue() != 0) {
        throw new IOException("exit status " + process.exitValue());
      }
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  private static void feed(Process process, byte[] line) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(line);
    } catch (IOException notRead) {
      // A program need not read its input; the exit status tells how it fared.
    }
  }
}
