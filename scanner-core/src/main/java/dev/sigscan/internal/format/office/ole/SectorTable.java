package dev.sigscan.internal.format.office.ole;

import dev.sigscan.internal.content.BufferedContent;
import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The sectors of an OLE2 file, or the small ones of its mini stream, with the allocation table that
 * links them into chains.
 */
final class SectorTable {
  /** Is told which ranges of the space were used. */
  interface UsedRanges {
    void add(long from, long to);
  }

  private final Content space;
  private final long origin;
  private final int shift;
  private final UsedRanges usage;
  private final int count;
  private final BitSet visited = new BitSet();
  private Content table = Content.of(new byte[0]);

  /** The first sector lies at {@code origin}, and each has 2 to the {@code shift} bytes. */
  SectorTable(Content space, long origin, int shift, UsedRanges usage) {
    this.space = space;
    this.origin = origin;
    this.shift = shift;
    this.usage = usage;
    count = (int) Math.min(Integer.MAX_VALUE - 8, ((space.size() - origin - 1) >> shift) + 1);
  }

  /** How many sectors there are. The last may be cut. */
  int count() {
    return count;
  }

  int sectorSize() {
    return 1 << shift;
  }

  /** Takes the table that names each sector's successor. */
  void link(Content successors) {
    table = new BufferedContent(successors);
  }

  /** The values from -6 to -1 are marks, such as that for the end of a chain. */
  static boolean isMark(int sector) {
    return sector < 0 && sector >= -6;
  }

  /** Follows the table for up to {@code size} bytes, or if that is negative, as far as it leads. */
  SectorChain chain(int first, long size) throws IOException {
    long wanted = size < 0 ? Long.MAX_VALUE : size;
    IntStream.Builder found = IntStream.builder();
    long length = 0;
    int sector = first;
    byte[] entry = new byte[4];
    try {
      while (length < wanted && sector >= 0 && sector < count && !visited.get(sector)) {
        visited.set(sector);
        found.add(sector);
        length += sectorSize();
        if (4L * sector + 4 > table.size()) {
          break;
        }
        table.read(4L * sector, entry, 0, 4);
        sector = ByteBuffer.wrap(entry).order(ByteOrder.LITTLE_ENDIAN).getInt();
      }
    } catch (IOException e) {
      visited.clear();
      throw e;
    }
    int[] sectors = found.build().toArray();
    Arrays.stream(sectors).forEach(visited::clear);
    // A chain that ends before the stated size has lost nothing that a reader could find.
    return new SectorChain(sectors, wanted, length < wanted && !isMark(sector));
  }

  /** The given sectors, in their order. */
  SectorChain listed(int[] sectors) {
    return new SectorChain(sectors, Long.MAX_VALUE, false);
  }

  /** The bytes of some sectors. */
  final class SectorChain implements Content {
    private final int[] sectors;
    private final long size;
    private final boolean broken;

    private SectorChain(int[] sectors, long wanted, boolean hasBadLink) {
      this.sectors = sectors;
      long present = 0;
      for (int sector : sectors) {
        long length = Math.min(sectorSize(), space.size() - start(sector));
        present += length;
        if (length < sectorSize()) {
          break;
        }
      }
      size = Math.min(wanted, present);
      broken = hasBadLink || size < Math.min(wanted, (long) sectors.length << shift);
    }

    /** Whether it leads out of the file, or back into itself. */
    boolean isBroken() {
      return broken;
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
      Objects.checkFromIndexSize(position, length, size);
      for (int done = 0; done < length; ) {
        int run = (int) run(position + done, length - done);
        space.read(locate(position + done), into, offset + done, run);
        done += run;
      }
    }

    /** Notes that all of it is used. */
    SectorChain used() {
      use(0, size);
      return this;
    }

    void use(long from, long to) {
      for (long at = from; at < to; ) {
        long run = run(at, to - at);
        usage.add(locate(at), locate(at) + run);
        at += run;
      }
    }

    private long locate(long position) {
      return start(sectors[(int) (position >> shift)]) + (position & (sectorSize() - 1));
    }

    /** How many bytes from a position on lie side by side. */
    private long run(long position, long most) {
      long length = sectorSize() - (position & (sectorSize() - 1));
      for (int i = (int) (position >> shift);
          length < most && sectors[i + 1] == sectors[i] + 1;
          i++) {
        length += sectorSize();
      }
      return Math.min(length, most);
    }
  }

  private long start(int sector) {
    return origin + ((long) sector << shift);
  }
}
