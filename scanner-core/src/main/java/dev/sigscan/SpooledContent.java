package dev.sigscan;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * Collects bytes that arrive piece by piece, such as an upload, for {@link
 * Scanner#scan(SpooledContent)}. The first bytes stay in memory, and the rest go to a private file
 * that has no name. It serves one thread at a time.
 */
public final class SpooledContent extends OutputStream {
  private final Spool spool;

  /** Keeps up to {@code memoryBytes} in memory, and makes its file in {@code folder}. */
  public SpooledContent(Path folder, int memoryBytes) {
    spool = new Spool(folder, memoryBytes);
  }

  @Override
  public void write(int value) throws IOException {
    spool.write(value);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    spool.write(bytes, offset, length);
  }

  /** Stores what is still buffered, so that a full disk shows here and not in the scan's report. */
  @Override
  public void flush() throws IOException {
    spool.content();
  }

  /** Reads what has been written. The stream is valid until the next write. */
  public InputStream newInputStream() throws IOException {
    return content().stream();
  }

  /** Frees the file. */
  @Override
  public void close() throws IOException {
    spool.close();
  }

  Content content() throws IOException {
    return spool.content();
  }
}
