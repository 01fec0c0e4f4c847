package dev.sigscan.internal.normalize.bytes;

import dev.sigscan.internal.content.Content;
import java.io.IOException;

/** Reads a content piece by piece. */
public final class ChunkedReader {
  /** Even, so that no UTF-16 unit is split. */
  public static final int SIZE = 1 << 15;

  /** Takes the next piece, which it may overwrite. */
  public interface ChunkConsumer {
    void accept(byte[] chunk, int length) throws IOException;
  }

  private ChunkedReader() {}

  public static void read(Content content, int size, ChunkConsumer reader) throws IOException {
    byte[] chunk = new byte[(int) Math.min(size, content.size())];
    for (long at = 0; at < content.size(); at += chunk.length) {
      int length = (int) Math.min(chunk.length, content.size() - at);
      content.read(at, chunk, 0, length);
      reader.accept(chunk, length);
    }
  }
}
