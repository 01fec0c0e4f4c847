package dev.sigscan.daemon.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;

/** Makes FIFOs for tests; Java has no call for it. */
public final class Fifos {
  private Fifos() {}

  public static Path create(Path path) throws IOException, InterruptedException {
    assertThat(new ProcessBuilder("mkfifo", path.toString()).start().waitFor()).isZero();
    return path;
  }
}
