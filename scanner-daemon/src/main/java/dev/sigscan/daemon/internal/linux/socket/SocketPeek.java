package dev.sigscan.daemon.internal.linux.socket;

import com.sun.jna.Memory;
import dev.sigscan.daemon.internal.linux.LibC;
import java.util.List;

/**
 * What waits on a Unix socket, seen without taking it. A plain read of {@code bytes} then takes the
 * same data, and the kernel drops its own copies of the descriptors.
 *
 * @param bytes how many bytes wait, up to the end of the first message with descriptors
 * @param files copies of the descriptors that come with those bytes; the caller closes them
 */
public record SocketPeek(int bytes, List<PassedFile> files) {
  private static final int WINDOW = 64 << 10;
  private static final int FLAGS = 0x2 | 0x40 | 0x40000000; // PEEK, DONTWAIT and CMSG_CLOEXEC

  private static final ThreadLocal<Memory> BLOCK =
      ThreadLocal.withInitial(() -> new Memory(MessageBlock.DATA_AT + WINDOW));

  /** Has no bytes if none wait, at the end of input, and on an error, which a read will meet. */
  public static SocketPeek of(int socket) {
    SocketPeek whole = peek(socket, WINDOW);
    if (whole.bytes < WINDOW || whole.files.isEmpty()) {
      return whole;
    }
    // A peek that fills its window may also return the descriptors of the message after it.
    SocketPeek half = peek(socket, WINDOW / 2);
    boolean startsLate = half.files.isEmpty();
    (startsLate ? whole : half).files.forEach(PassedFile::close);
    return startsLate ? half : whole;
  }

  private static SocketPeek peek(int socket, int window) {
    Memory block = BLOCK.get();
    MessageBlock.prepare(block, window);
    int bytes = (int) LibC.recvmsg(socket, block, FLAGS);
    return new SocketPeek(Math.max(bytes, 0), MessageBlock.received(block));
  }
}
