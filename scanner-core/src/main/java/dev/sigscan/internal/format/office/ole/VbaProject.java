package dev.sigscan.internal.format.office.ole;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.office.ole.CompoundFile.DirectoryEntry;
import dev.sigscan.internal.format.office.ole.CompoundFile.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.io.EndianUtils;
import org.apache.commons.io.IOUtils;

/** Extracts the source of each macro module from the VBA project in an OLE2 file (MS-OVBA). */
final class VbaProject {
  private static final int VERSION = 0x09;
  private static final int END = 0x10;
  private static final int STREAM_NAME = 0x1a;
  private static final int SOURCE_OFFSET = 0x31;
  private static final int UNICODE_STREAM_NAME = 0x32;
  private static final int LONGEST_NAME = 1024;
  private static final int BLOCK = 1 << 16;

  /** Source starts with "Attribute", which follows the container's header and a flag byte. */
  private static final String SOURCE_START = "\0Attribut";

  private static final int CONTAINER_HEADER = 3;
  private static final Pattern NO_MODULE = Pattern.compile("(?i)dir|_VBA_PROJECT|__SRP_.*");

  private VbaProject() {}

  /** Does nothing if the storage holds no project. */
  static void open(CompoundFile file, Storage storage, MemberSink sink) throws IOException {
    if (!storage.lost()
        && storage.find("_VBA_PROJECT").isEmpty()
        && !storage.path().toUpperCase(Locale.ROOT).endsWith("VBA/")) {
      return;
    }
    Map<String, Set<Long>> offsets = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    storage.streams().forEach(stream -> offsets.put(stream.name(), new LinkedHashSet<>()));
    Content dir = file.open(storage, "dir");
    boolean listed = dir.size() == 0 || readOffsets(dir, offsets, sink);
    for (DirectoryEntry stream : storage.streams()) {
      Set<Long> stated = offsets.getOrDefault(stream.name(), Set.of());
      if (!stated.isEmpty() || !NO_MODULE.matcher(stream.name()).matches()) {
        module(storage.pathOf(stream), file.open(stream), stated, listed, sink);
      }
    }
  }

  /** Fills in where the "dir" stream puts the sources. Returns whether it was read to its end. */
  private static boolean readOffsets(
      Content compressed, Map<String, Set<Long>> offsets, MemberSink sink) throws IOException {
    try {
      InputStream dir = new VbaDecompression(compressed);
      String name = "";
      for (int id; (id = EndianUtils.readSwappedUnsignedShort(dir)) != END; ) {
        long stated = EndianUtils.readSwappedUnsignedInteger(dir);
        // The version record says 4 and holds 6.
        long size = id == VERSION ? 6 : stated;
        byte[] head = dir.readNBytes((int) Math.min(size, LONGEST_NAME));
        IOUtils.skipFully(dir, size - head.length);
        if (id == STREAM_NAME) {
          name = new String(head, ISO_8859_1);
        } else if (id == UNICODE_STREAM_NAME && offsets.containsKey(new String(head, UTF_16LE))) {
          name = new String(head, UTF_16LE);
        } else if (id == SOURCE_OFFSET) {
          offsets
              .getOrDefault(name, new HashSet<>())
              .add(EndianUtils.readSwappedUnsignedInteger(head, 0));
        }
      }
      return true;
    } catch (IOException | RuntimeException e) {
      sink.checkpoint();
      return false;
    }
  }

  /** Office runs the compiled code, so it opens projects whose offsets are wrong. */
  private static void module(
      String path, Content stream, Set<Long> stated, boolean listed, MemberSink sink)
      throws IOException {
    HeaderProbe fields = new HeaderProbe(stream);
    Set<Long> starts = new LinkedHashSet<>();
    boolean offsetWrong = !listed && stated.isEmpty();
    for (long offset : stated) {
      if (startsContainer(fields, offset)) {
        starts.add(offset);
      } else {
        offsetWrong |= offset + CONTAINER_HEADER < stream.size() && fields.little(offset, 4) > 1;
      }
    }
    if (starts.isEmpty()) {
      searchSource(fields).ifPresent(starts::add);
    }
    if (starts.isEmpty() && offsetWrong) {
      sink.problem(ProblemCode.DAMAGED, path + ": the macro's source cannot be found");
    }
    for (long start : starts) {
      sink.macro(MemberInfo.named(path + ".vba"), () -> new VbaDecompression(stream.from(start)));
    }
  }

  private static boolean startsContainer(HeaderProbe stream, long at) throws IOException {
    return stream.byteAt(at) == 1 && (stream.byteAt(at + 2) & 0x70) == 0x30;
  }

  private static OptionalLong searchSource(HeaderProbe stream) throws IOException {
    for (long base = 0; base < stream.size(); base += BLOCK) {
      String text = stream.text(base, BLOCK + SOURCE_START.length());
      for (int at = -1; (at = text.indexOf(SOURCE_START, at + 1)) >= 0; ) {
        if (startsContainer(stream, base + at - CONTAINER_HEADER)) {
          return OptionalLong.of(base + at - CONTAINER_HEADER);
        }
      }
    }
    return OptionalLong.empty();
  }
}
