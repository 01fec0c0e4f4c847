package dev.sigscan.internal.format.io;

import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * A library's decoder, with its failures named. A decoder that fails loses the output of that call,
 * so it is asked for little at a time.
 */
public final class Decoded extends BlockStream {
  /** Enough for the 64 MiB dictionary of the strongest presets. */
  public static final int MEMORY_LIMIT_KIB = 100 << 10;

  private static final int STEP = 16;

  private final MemberSink.Source source;
  private @Nullable InputStream in;
  private @Nullable IOException failure;
  private boolean ended;

  public Decoded(MemberSink.Source source) {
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
      failure = named(e);
    }
    return ended && done == 0 ? -1 : done;
  }

  /** The libraries tell some unsupported methods from damage only by their messages. */
  public static IOException named(Exception e) {
    String message = String.valueOf(e.getMessage());
    if (e instanceof LimitException limit) {
      return limit;
    } else if (e instanceof org.tukaani.xz.MemoryLimitException
        || e instanceof org.apache.commons.compress.MemoryLimitException) {
      return new LimitException(ProblemCode.MEMORY_LIMIT, message);
    } else if (e instanceof org.apache.commons.compress.PasswordRequiredException) {
      return new LimitException(ProblemCode.ENCRYPTED, "a password is needed");
    } else if (e instanceof org.tukaani.xz.UnsupportedOptionsException
        || message.startsWith("Unsupported")
        || message.contains("not supported")
        || message.contains("not yet supported")) {
      return new LimitException(ProblemCode.UNSUPPORTED, message);
    }
    return e instanceof IOException io ? io : new IOException(e.getMessage(), e);
  }
}
