package dev.sigscan.daemon.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;

/** A descriptor that a client has passed. Any thread may close it, any number of times. */
public final class PassedFile implements AutoCloseable {
  private final int number;
  private final AtomicBoolean owned = new AtomicBoolean(true);

  PassedFile(int number) {
    this.number = number;
  }

  /** The descriptor's number in this process. */
  public int number() {
    return number;
  }

  /** Where the kernel says the file is, while it is open; empty if it has no name. */
  public String path() {
    return new String(rawPath(), UTF_8);
  }

  /** The bytes of {@link #path()}. */
  public byte[] rawPath() {
    try {
      Path path = Files.readSymbolicLink(Path.of("/proc/self/fd/" + number));
      return RawPaths.text(path).endsWith(" (deleted)") ? new byte[0] : RawPaths.bytes(path);
    } catch (IOException tooLong) {
      return new byte[0];
    }
  }

  /** Hands the descriptor to the result, or closes it if it is not a readable regular file. */
  public OpenFile open() throws IOException {
    if (!owned.getAndSet(false)) {
      throw new ClosedChannelException();
    }
    try {
      return OpenFile.adopt(number);
    } catch (IOException | RuntimeException e) {
      LibC.close(number);
      throw e;
    }
  }

  @Override
  public void close() {
    if (owned.getAndSet(false)) {
      LibC.close(number);
    }
  }
}
