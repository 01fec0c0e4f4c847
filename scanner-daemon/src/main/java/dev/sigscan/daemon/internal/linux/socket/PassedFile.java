package dev.sigscan.daemon.internal.linux.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A file descriptor that a client has passed over the Unix socket. Any thread may close it, any
 * number of times.
 */
public final class PassedFile implements AutoCloseable {
  private final int number;
  private final AtomicBoolean owned = new AtomicBoolean(true);
  private byte @Nullable [] path;

  PassedFile(int number) {
    this.number = number;
  }

  /** The descriptor's number in this process. */
  public int number() {
    return number;
  }

  /** The file's path; empty if it has no name. The first call must come while the file is open. */
  public String path() {
    return new String(rawPath(), UTF_8);
  }

  /** The bytes of {@link #path()}. */
  public synchronized byte[] rawPath() {
    if (path == null) {
      path = readPath();
    }
    return path;
  }

  private byte[] readPath() {
    try {
      Path link = Files.readSymbolicLink(Path.of("/proc/self/fd/" + number));
      return RawPaths.text(link).endsWith(" (deleted)") ? new byte[0] : RawPaths.bytes(link);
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
