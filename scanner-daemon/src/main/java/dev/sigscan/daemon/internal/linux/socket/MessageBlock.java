package dev.sigscan.daemon.internal.linux.socket;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;

/**
 * The native memory for sendmsg and recvmsg, which pass descriptors: one block with a struct
 * msghdr, an iovec, a cmsghdr with room for two descriptors, and data.
 */
final class MessageBlock {
  static final int DATA_AT = 96;

  private static final int SOL_SOCKET = 1;
  private static final int SCM_RIGHTS = 1;
  private static final int IOV_POINTER_AT = 16;
  private static final int IOV_COUNT_AT = 24;
  private static final int CONTROL_POINTER_AT = 32;
  private static final int CONTROL_LENGTH_AT = 40;
  private static final int IOV_AT = 56;
  private static final int CONTROL_AT = 72;
  private static final int LEVEL_AT = CONTROL_AT + 8;
  private static final int TYPE_AT = CONTROL_AT + 12;
  private static final int CONTROL_HEADER = 16;

  private MessageBlock() {}

  static void prepare(Memory block, int dataBytes) {
    block.clear(DATA_AT);
    long address = Pointer.nativeValue(block);
    block.setLong(IOV_POINTER_AT, address + IOV_AT);
    block.setLong(IOV_COUNT_AT, 1);
    block.setLong(CONTROL_POINTER_AT, address + CONTROL_AT);
    block.setLong(CONTROL_LENGTH_AT, DATA_AT - CONTROL_AT);
    block.setLong(IOV_AT, address + DATA_AT);
    block.setLong(IOV_AT + Long.BYTES, dataBytes);
  }

  static void prepareToPass(Memory block, int descriptor) {
    prepare(block, 1);
    block.setByte(DATA_AT, (byte) 0);
    block.setLong(CONTROL_AT, CONTROL_HEADER + Integer.BYTES);
    block.setInt(LEVEL_AT, SOL_SOCKET);
    block.setInt(TYPE_AT, SCM_RIGHTS);
    block.setInt(CONTROL_AT + CONTROL_HEADER, descriptor);
  }

  static List<PassedFile> received(Memory block) {
    List<PassedFile> files = new ArrayList<>();
    if (block.getInt(LEVEL_AT) == SOL_SOCKET && block.getInt(TYPE_AT) == SCM_RIGHTS) {
      for (int at = CONTROL_HEADER; at < block.getLong(CONTROL_AT); at += Integer.BYTES) {
        files.add(new PassedFile(block.getInt(CONTROL_AT + at)));
      }
    }
    return files;
  }
}
