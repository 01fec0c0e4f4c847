package dev.sigscan.internal.executable;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.sigscan.internal.executable.pe.PeHeaders;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds small programs that do nothing. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from allocate().
public final class TestPrograms {
  /** The file offset of the first section in every format. */
  public static final int FIRST_SECTION = 0x400;

  /** The file offset of the entry point, except in Mach-O, where ClamAV takes it to be 0. */
  public static final int ENTRY = FIRST_SECTION + 0x10;

  /** Where a PE's optional header starts. */
  static final int PE_OPTIONAL = 0x98;

  private TestPrograms() {}

  /** A PE builder. Each section is padded to a multiple of 512 bytes. */
  public static Pe pe(byte[]... sections) {
    return new Pe(sections);
  }

  /** An ELF file with exactly these sections, back to back. The first needs over 16 bytes. */
  public static byte[] elf(boolean wide, ByteOrder order, byte[]... sections) {
    ByteBuffer out = withSections(order, sections);
    int segmentAt = 64;
    int sectionsAt = 128;
    out.put("\177ELF".getBytes(ISO_8859_1)).put((byte) (wide ? 2 : 1));
    out.put((byte) (order == ByteOrder.LITTLE_ENDIAN ? 1 : 2)).put((byte) 1).position(16);
    shorts(out, 2, wide ? 62 : 3).putInt(1);
    words(out, wide, 0x400000 + ENTRY, segmentAt, sectionsAt).putInt(0);
    shorts(out, wide ? 64 : 52, wide ? 56 : 32, 1, wide ? 64 : 40, sections.length);
    words(out.position(segmentAt), wide, 1, 0, 0x400000, 0x400000, out.limit(), out.limit());
    out.putInt(segmentAt, 1).position(sectionsAt);
    int offset = FIRST_SECTION;
    for (byte[] section : sections) {
      words(words(out, false, 0, 1), wide, 6, 0x400000 + offset, offset, section.length);
      words(words(out, false, 0, 0), wide, 1, 0);
      offset += section.length;
    }
    return out.array();
  }

  /** A Mach-O file with these sections, back to back, each declaring an alignment of 16. */
  public static byte[] machO(boolean wide, ByteOrder order, byte[]... sections) {
    ByteBuffer out = withSections(order, sections);
    int commandSize = wide ? 72 + 80 * sections.length : 56 + 68 * sections.length;
    words(
        out, false, wide ? 0xfeedfacf : 0xfeedface, wide ? 0x1000007 : 7, 3, 2, 1, commandSize, 0);
    words(out.position(wide ? 32 : 28), false, wide ? 0x19 : 1, commandSize).put(new byte[16]);
    words(words(out, wide, 0x1000, out.limit(), 0, out.limit()), false, 7, 5, sections.length, 0);
    int offset = FIRST_SECTION;
    for (byte[] section : sections) {
      words(out.put(new byte[32]), wide, 0x1000 + offset, section.length);
      words(out, false, offset, 4).put(new byte[wide ? 24 : 20]);
      offset += section.length;
    }
    return out.array();
  }

  /** A PE under construction. Imports and version strings each add a section after the others. */
  public static final class Pe {
    private final List<byte[]> sections;
    private final int[] directories = new int[32];
    private boolean wide;

    private Pe(byte[]... sections) {
      this.sections = new ArrayList<>(List.of(sections));
    }

    /** Makes it PE32+. Call this before {@link #imports}. */
    public Pe wide() {
      wide = true;
      return this;
    }

    /** Imports up to 16 functions from one library; {@code "#7"} is ordinal 7. */
    public Pe imports(String library, String... functions) {
      int base = address(sections.size());
      ByteBuffer out = little(0x800);
      words(out, false, base + 0x100, 0, 0, base + 0x40, base + 0x100);
      out.put(0x40, library.getBytes(ISO_8859_1)).position(0x100);
      int nameAt = 0x200;
      for (String function : functions) {
        if (function.startsWith("#")) {
          words(out, wide, Long.parseLong(function.substring(1)) | 1L << (wide ? 63 : 31));
        } else {
          words(out, wide, base + nameAt).put(nameAt + 2, function.getBytes(ISO_8859_1));
          nameAt += function.length() + 3;
        }
      }
      return directory(PeHeaders.IMPORTS, out.array());
    }

    /** Adds a version resource of keys and values in turn. */
    public Pe versionInfo(String... keysAndValues) {
      byte[][] strings = new byte[keysAndValues.length / 2][];
      Arrays.setAll(
          strings,
          i -> block(keysAndValues[2 * i], (keysAndValues[2 * i + 1] + "\0").getBytes(UTF_16LE)));
      byte[] fixed = little(52).putInt(0xfeef04bd).array();
      byte[] root =
          block(
              "VS_VERSION_INFO",
              fixed,
              block("StringFileInfo", new byte[0], block("040904b0", new byte[0], strings)));
      ByteBuffer out = little(88 + root.length);
      words(out, false, 0, 0, 0, 1 << 16, 16, 0x80000000 | 24);
      words(out, false, 0, 0, 0, 1 << 16, 1, 0x80000000 | 48);
      words(out, false, 0, 0, 0, 1 << 16, 0x409, 72);
      words(out, false, address(sections.size()) + 88, root.length, 0, 0).put(root);
      return directory(PeHeaders.RESOURCES, out.array());
    }

    public byte[] build() {
      byte[][] padded =
          sections.stream()
              .map(s -> Arrays.copyOf(s, roundUp(s.length, 0x200)))
              .toArray(byte[][]::new);
      ByteBuffer out = withSections(ByteOrder.LITTLE_ENDIAN, padded);
      out.putShort((short) 0x5a4d).putInt(60, 0x80).position(0x80).putInt(0x4550);
      shorts(out, wide ? 0x8664 : 0x14c, padded.length, 0, 0, 0, 0, 0, 0, wide ? 240 : 224, 0x102);
      words(out, false, wide ? 0x20b : 0x10b, 0, 0, 0, address(0) + ENTRY - FIRST_SECTION, 0, 0);
      words(
          out,
          false,
          0x400000,
          0x1000,
          0x200,
          4,
          0,
          4,
          0,
          address(padded.length),
          FIRST_SECTION,
          0,
          3);
      out.position(PE_OPTIONAL + (wide ? 108 : 92)).putInt(16);
      Arrays.stream(directories).forEach(out::putInt);
      int offset = FIRST_SECTION;
      for (int i = 0; i < padded.length; i++) {
        words(
            out,
            false,
            'a' + i,
            0,
            padded[i].length,
            address(i),
            padded[i].length,
            offset,
            0,
            0,
            0,
            0x60000020);
        offset += padded[i].length;
      }
      return out.array();
    }

    private Pe directory(int index, byte[] section) {
      directories[2 * index] = address(sections.size());
      directories[2 * index + 1] = section.length;
      sections.add(section);
      return this;
    }

    private int address(int section) {
      return 0x1000
          + sections.stream().limit(section).mapToInt(s -> roundUp(s.length, 0x1000)).sum();
    }

    private static byte[] block(String key, byte[] value, byte[]... children) {
      ByteBuffer out = little(1 << 16);
      shorts(out, 0, value.length, 0).put((key + "\0").getBytes(UTF_16LE));
      out.position(roundUp(out.position(), 4)).put(value);
      for (byte[] child : children) {
        out.position(roundUp(out.position(), 4)).put(child);
      }
      out.putShort(0, (short) roundUp(out.position(), 4));
      return Arrays.copyOf(out.array(), roundUp(out.position(), 4));
    }
  }

  private static ByteBuffer withSections(ByteOrder order, byte[]... sections) {
    ByteBuffer out =
        ByteBuffer.allocate(FIRST_SECTION + Arrays.stream(sections).mapToInt(s -> s.length).sum());
    out.position(FIRST_SECTION);
    Arrays.stream(sections).forEach(out::put);
    return out.order(order).rewind();
  }

  private static ByteBuffer words(ByteBuffer out, boolean wide, long... values) {
    for (long value : values) {
      if (wide) {
        out.putLong(value);
      } else {
        out.putInt((int) value);
      }
    }
    return out;
  }

  private static ByteBuffer shorts(ByteBuffer out, int... values) {
    Arrays.stream(values).forEach(value -> out.putShort((short) value));
    return out;
  }

  private static ByteBuffer little(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static int roundUp(int value, int unit) {
    return (value + unit - 1) / unit * unit;
  }
}
