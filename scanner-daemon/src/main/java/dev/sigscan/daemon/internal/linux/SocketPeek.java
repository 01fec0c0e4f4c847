package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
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
  private static final int SOL_SOCKET = 1;
  private static final int SCM_RIGHTS = 1;

  // One block holds a struct msghdr, an iovec, a cmsghdr with two descriptors, and the data.
  private static final int IOV_POINTER_AT = 16;
  private static final int IOV_COUNT_AT = 24;
  private static final int CONTROL_POINTER_AT = 32;
  private static final int CONTROL_LENGTH_AT = 40;
  private static final int IOV_AT = 56;
  private static final int CONTROL_AT = 72;
  private static final int CONTROL_HEADER = 16;
  private static final int DATA_AT = 96;
  private static final ThreadLocal<Memory> BLOCK =
      ThreadLocal.withInitial(() -> new Memory(DATA_AT + WINDOW));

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
    block.clear(DATA_AT);
    long address = Pointer.nativeValue(block);
    block.setLong(IOV_POINTER_AT, address + IOV_AT);
    block.setLong(IOV_COUNT_AT, 1);
    block.setLong(CONTROL_POINTER_AT, address + CONTROL_AT);
    block.setLong(CONTROL_LENGTH_AT, DATA_AT - CONTROL_AT);
    block.setLong(IOV_AT, address + DATA_AT);
    block.setLong(IOV_AT + Long.BYTES, window);
    int bytes = (int) LibC.recvmsg(socket, block, FLAGS);
    List<PassedFile> files = new ArrayList<>();
    if (block.getInt(CONTROL_AT + 8) == SOL_SOCKET && block.getInt(CONTROL_AT + 12) == SCM_RIGHTS) {
      for (int at = CONTROL_HEADER; at < block.getLong(CONTROL_AT); at += Integer.BYTES) {
        files.add(new PassedFile(block.getInt(CONTROL_AT + at)));
      }
    }
    return new SocketPeek(Math.max(bytes, 0), files);
  }
}
