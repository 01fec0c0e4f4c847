package dev.sigscan.internal.format.program;

import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Probe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Packed Windows programs, known by the names of their sections, their first instructions or their
 * layout. The headers are read here, leniently, because packers bend them past what the parser for
 * signatures accepts.
 */
public final class PackedPe extends Packed {
  private static final int MOST_SECTIONS = 96;
  private static final long CODE = 0x20;
  private static final long EXECUTABLE = 0x20000000L;
  private static final long WRITABLE = 0x80000000L;

  private static final Map<String, String> BY_SECTION =
      bySection(
          "ASPack: .aspack .ASPack ASPack",
          "Enigma: .enigma1",
          "kkrunchy: kkrunchy",
          "MEW: MEW",
          "MPRESS: .MPRESS1",
          "NeoLite: .neolite .neolit",
          "NsPack: .nsp0 .nsp1 nsp0 nsp1",
          "PEBundle: pebundle PEBundle",
          "PECompact: PEC2 PEC2TO PEC2MO pec1",
          "PELock: PELOCKnt",
          "PESpin: .taz",
          "Petite: .petite",
          "RLPack: .RLPack",
          "Themida: .themida Themida .winlice WinLicen",
          "Upack: .Upack .ByDwing",
          "UPX: UPX0 UPX1 .UPX0 .UPX1",
          "VMProtect: .vmp0 .vmp1",
          "WWPack: .WWP32 .WWPACK",
          "Yoda's Crypter: yC .yP .y0da");

  /** The first instructions of the packers whose sections are often renamed. */
  private static final Map<String, Magic> BY_ENTRY =
      Map.of(
          "ASPack", Magic.hex("60e803000000e9eb045d4555c3"),
          "ASProtect", Magic.hex("e801000000c3c3").at(5),
          "PECompact", Magic.text("PECompact2").at(24),
          "PESpin", Magic.hex("eb016860e8000000008b1c2483c312"),
          "Petite", Magic.hex("64ff350000000064892500000000669c6050").at(10),
          "WWPack", Magic.hex("53558be833dbeb60"),
          "Yoda's Crypter", Magic.hex("558bec53565760e8000000005d81ed"));

  private record SectionHeader(
      String name, long memorySize, long address, long fileSize, long offset, long flags) {
    boolean allows(long access) {
      return (flags & access) == access;
    }

    boolean holds(long target) {
      return target >= address && target - address < Math.max(memorySize, fileSize);
    }
  }

  public PackedPe() {
    super("packed PE");
  }

  @Override
  @Nullable String packer(Probe probe) throws IOException {
    if (!probe.has(0, "MZ")) {
      return null;
    }
    long header = probe.little(60, 4);
    if (!probe.has(header, "PE\0\0")) {
      return null;
    } else if (probe.has(header + 8, "FSG!")) {
      return "FSG";
    } else if (probe.has(2, "KERNEL32.DLL\0\0PE")) {
      return "Upack";
    }
    List<SectionHeader> sections = sections(probe, header);
    // Of two packers, the outer one's sections come last.
    for (int i = sections.size() - 1; i >= 0; i--) {
      String named = BY_SECTION.get(sections.get(i).name());
      if (named != null) {
        return named;
      }
    }
    return byEntry(probe, sections, probe.little(header + 40, 4));
  }

  private static @Nullable String byEntry(Probe probe, List<SectionHeader> sections, long entry)
      throws IOException {
    SectionHeader stub = sections.stream().filter(s -> s.holds(entry)).findFirst().orElse(null);
    // Compilers do not make code writable, and an unpacker needs it so.
    if (stub == null || !stub.allows(WRITABLE)) {
      return null;
    }
    long code = (stub.offset() & -512) + entry - stub.address();
    for (Map.Entry<String, Magic> known : BY_ENTRY.entrySet()) {
      if (probe.has(code + known.getValue().offset(), known.getValue().text())) {
        return known.getKey();
      }
    }
    // Room for code that the file does not fill, before the code that runs first.
    SectionHeader first = sections.get(0);
    boolean hollow =
        first.fileSize() == 0
            && first.memorySize() > 0
            && first.allows(WRITABLE)
            && (first.allows(CODE) || first.allows(EXECUTABLE));
    return hollow && stub.fileSize() > 0 && !isIncrementalLink(first) ? "an unknown packer" : null;
  }

  private static boolean isIncrementalLink(SectionHeader first) {
    return first.name().equals(".textbss");
  }

  private static List<SectionHeader> sections(Probe probe, long header) throws IOException {
    long table = header + 24 + probe.little(header + 20, 2);
    long count = Math.min(probe.little(header + 6, 2), MOST_SECTIONS);
    List<SectionHeader> sections = new ArrayList<>();
    for (long at = table; at < table + 40 * count; at += 40) {
      String name = probe.text(at, 8) + '\0';
      sections.add(
          new SectionHeader(
              name.substring(0, name.indexOf(0)).strip(),
              probe.little(at + 8, 4),
              probe.little(at + 12, 4),
              probe.little(at + 16, 4),
              probe.little(at + 20, 4),
              probe.little(at + 36, 4)));
    }
    return sections;
  }

  private static Map<String, String> bySection(String... rows) {
    Map<String, String> packers = new HashMap<>();
    for (String row : rows) {
      int colon = row.indexOf(':');
      for (String section : row.substring(colon + 2).split(" ", -1)) {
        packers.put(section, row.substring(0, colon));
      }
    }
    return Map.copyOf(packers);
  }
}
