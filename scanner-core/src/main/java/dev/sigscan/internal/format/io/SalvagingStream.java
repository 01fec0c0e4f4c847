package dev.sigscan.internal.format.io;

import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a library's decompressing stream so that the bytes before a failure are not lost. Such a
 * stream drops the output of the call that fails, so it is asked for little at a time.
 */
public final class SalvagingStream extends ArrayReadStream {
  /** The most that a decoder's dictionary may take: enough for the strongest presets. */
  public static final int MEMORY_LIMIT = 100 << 20;

  /** The most output that a failure can lose. */
  public static final int STEP = 16;

  private final MemberSink.StreamOpener source;
  private @Nullable InputStream in;
  private @Nullable IOException failure;
  private boolean ended;

  public SalvagingStream(MemberSink.StreamOpener source) {
    this.source = source;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    int done = 0;
    try {
      in = in != null || ended ? in : source.open();
      while (in != null && done < length) {
        int count = in.read(into, offset + done, Math.min(STEP, length - done));
        if (count > 0) {
          done += count;
        } else if (count < 0) {
          // Frees the dictionary before the member is scanned.
          in = null;
          ended = true;
        } else {
          break;
        }
      }
    } catch (IOException | RuntimeException e) {
      in = null;
      failure = e instanceof IOException io ? io : new IOException(e);
      if (done == 0) {
        throw failure;
      }
    }
    return ended && done == 0 ? -1 : done;
  }
}
