package dev.sigscan.internal.executable;

import static dev.sigscan.internal.executable.binary.BrokenHeaderException.require;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.binary.Struct;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A Mach-O file of either width and byte order. */
final class ClamAvMachOView implements Executable {
  private static final int MAX_COMMANDS = 1024;
  private static final int MAX_SECTIONS_IN_SEGMENT = 255;
  private static final long SEGMENT = 1;
  private static final long SEGMENT_64 = 0x19;
  private static final long THREAD = 4;
  private static final long UNIX_THREAD = 5;
  private static final long POWERPC = 18;
  private static final long POWERPC_64 = 0x1000012;

  private final Content content;
  private final boolean wide;
  private final ByteOrder order;
  private final List<ExecutableSection> sections = new ArrayList<>();
  private final long entryOffset;

  ClamAvMachOView(Content content) throws IOException, BrokenHeaderException {
    this.content = content;
    order =
        Struct.read(content, 0, 1).u8(0) == 0xfe ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Struct header = Struct.read(content, 0, 28, order);
    require((header.u32(0) & ~1L) == 0xfeedfaceL, "no Mach-O magic");
    wide = header.u32(0) == 0xfeedfacfL;
    long entry = readCommands(header.u32(16), header.u32(4));
    // ClamAV ignores LC_MAIN, and counts from the start of a file with no thread state it knows.
    entryOffset = entry == 0 ? 0 : offsetOf(entry);
  }

  @Override
  public long entryOffset() {
    return entryOffset;
  }

  @Override
  public List<ExecutableSection> sections() {
    return Collections.unmodifiableList(sections);
  }

  /** Collects the sections, and returns the address of the entry point or 0. */
  private long readCommands(long count, long cpu) throws IOException, BrokenHeaderException {
    require(count > 0 && count <= MAX_COMMANDS, "wrong number of load commands");
    long entry = 0;
    long position = wide ? 32 : 28;
    for (int i = 0; i < count; i++) {
      Struct command = Struct.read(content, position, 8, order);
      long kind = command.u32(0);
      if (kind == (wide ? SEGMENT_64 : SEGMENT)) {
        position = readSegment(position);
        continue;
      }
      if ((kind == THREAD || kind == UNIX_THREAD) && (cpu == POWERPC || cpu == POWERPC_64)) {
        entry = Struct.read(content, position + 16, 8, order).word(0, cpu == POWERPC_64);
      }
      position += Math.max(8, command.u32(4));
    }
    return entry;
  }

  /** Returns the position after the segment's sections. */
  private long readSegment(long position) throws IOException, BrokenHeaderException {
    int headerSize = wide ? 72 : 56;
    long count = Struct.read(content, position, headerSize, order).u32(headerSize - 8);
    require(count <= MAX_SECTIONS_IN_SEGMENT, "too many sections");
    int size = wide ? 80 : 68;
    Struct table = Struct.read(content, position + headerSize, (int) count * size, order);
    for (int at = 0; at < count * size; at += size) {
      long length = table.word(at + (wide ? 40 : 36), wide) & 0xffffffffL;
      long alignment = table.u32(at + (wide ? 52 : 44));
      require(alignment < 32, "impossible alignment");
      sections.add(
          new ExecutableSection(
              table.word(at + 32, wide),
              table.u32(at + (wide ? 48 : 40)),
              length + Math.floorMod(-length, 1L << alignment)));
    }
    return position + headerSize + count * size;
  }

  private long offsetOf(long address) throws BrokenHeaderException {
    for (ExecutableSection section : sections) {
      if (section.holds(address)) {
        return section.offsetOf(address);
      }
    }
    throw new BrokenHeaderException("the entry point is in no section");
  }
}
