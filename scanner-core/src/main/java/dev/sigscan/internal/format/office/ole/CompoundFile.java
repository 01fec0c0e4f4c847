package dev.sigscan.internal.format.office.ole;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.BufferedContent;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.office.ole.SectorTable.SectorChain;
import dev.sigscan.internal.report.LimitException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * The storages and streams of an OLE2 file (MS-CFB). POI refuses a whole file for one odd field
 * that Office ignores, and does not tell where a stream lies, so the tables are read here.
 */
final class CompoundFile {
  /**
   * The streams of one storage, sorted by name.
   *
   * @param path empty for the root, and else with a slash at its end
   * @param lost whether it only gathers streams that are outside the directory's tree, or of an
   *     unknown type
   */
  record Storage(String path, List<DirectoryEntry> streams, boolean lost) {
    Optional<DirectoryEntry> find(String name) {
      int at =
          Collections.binarySearch(
              streams, new DirectoryEntry(name, STREAM, 0, 0, 0, 0, 0), BY_NAME);
      return at < 0 ? Optional.empty() : Optional.of(streams.get(at));
    }

    String pathOf(DirectoryEntry entry) {
      String name = entry.name();
      return path + (!name.isEmpty() && name.charAt(0) < ' ' ? name.substring(1) : name);
    }
  }

  /** An entry of the directory. */
  record DirectoryEntry(
      String name, int type, int left, int right, int child, int start, long size) {}

  private static final Comparator<DirectoryEntry> BY_NAME =
      Comparator.comparing(DirectoryEntry::name, String.CASE_INSENSITIVE_ORDER);
  private static final int HEADER = 512;
  private static final int FIRST_TABLE_SECTORS = 76;
  private static final int ENTRY = 128;
  private static final int STORAGE = 1;
  private static final int STREAM = 2;
  private static final int MINI_SHIFT = 6;
  private static final int MINI_CUTOFF = 4096;
  private static final int LONGEST_PATH = 1024;
  private static final int MOST_ENTRIES = 1 << 20;

  private final SectorTable sectors;
  private final SectorTable miniSectors;
  private final Content directory;
  private final long miniCutoff;
  private final boolean directoryCut;
  private final MemberSink sink;

  CompoundFile(Content content, MemberSink sink) throws IOException {
    ByteBuffer header = BinaryFields.read(content, 0, HEADER);
    int shift = header.getShort(30);
    if (shift < 7 || shift > 16) {
      throw new DamageException("the OLE2 header has no valid sector size");
    }
    sectors = new SectorTable(content, Math.max(HEADER, 1 << shift), shift, sink::understood);
    sink.understood(0, HEADER);
    sectors.link(sectors.listed(tableSectors(header)).used());
    SectorChain entries = sectors.chain(header.getInt(48), -1).used();
    directory = new BufferedContent(entries);
    if (directory.size() < ENTRY) {
      throw new DamageException("the OLE2 directory is missing");
    }
    directoryCut = entries.isBroken();
    this.sink = sink;
    SectorChain miniStream = sectors.chain(entry(0).start(), -1);
    miniSectors = new SectorTable(miniStream, 0, MINI_SHIFT, miniStream::use);
    miniSectors.link(sectors.chain(header.getInt(60), -1).used());
    miniCutoff = BinaryFields.unsigned(header, 56);
  }

  /** The header lists the first sectors of the table, and a chain of its own lists the others. */
  private int[] tableSectors(ByteBuffer header) throws IOException {
    int needed = sectors.count() / (sectors.sectorSize() / 4) + 1;
    int[] found = new int[needed];
    int count = 0;
    ByteBuffer list = header.position(FIRST_TABLE_SECTORS);
    int nextList = header.getInt(68);
    while (count < needed) {
      if (!list.hasRemaining() && isSector(nextList)) {
        int links = sectors.sectorSize() - 4;
        list = BinaryFields.read(sectors.listed(new int[] {nextList}).used(), 0, links + 4);
        nextList = list.getInt(links);
        list.limit(links);
      }
      int sector = list.hasRemaining() ? list.getInt() : -1;
      if (!isSector(sector)) {
        break;
      }
      found[count++] = sector;
    }
    return Arrays.copyOf(found, count);
  }

  private boolean isSector(int number) {
    return number >= 0 && number < sectors.count();
  }

  /** Every storage, and last one for the streams that were deleted or hidden. */
  List<Storage> storages() throws IOException {
    if (directory.size() / ENTRY > MOST_ENTRIES) {
      throw new LimitException(ProblemCode.MEMBER_LIMIT, "the OLE2 directory is too large");
    }
    int count = (int) (directory.size() / ENTRY);
    boolean missing = false;
    List<DirectoryEntry> lost = new ArrayList<>();
    BitSet reached = new BitSet();
    reached.set(0);
    List<Storage> storages = new ArrayList<>(List.of(new Storage("", new ArrayList<>(), false)));
    List<Integer> firstChildren = new ArrayList<>(List.of(entry(0).child()));
    for (int i = 0; i < storages.size(); i++) {
      Storage storage = storages.get(i);
      Deque<Integer> waiting = new ArrayDeque<>(List.of(firstChildren.get(i)));
      while (!waiting.isEmpty()) {
        int number = waiting.pop();
        missing |= number >= count;
        if (number < 0 || number >= count || reached.get(number)) {
          continue;
        }
        reached.set(number);
        DirectoryEntry entry = entry(number);
        waiting.push(entry.right());
        waiting.push(entry.left());
        if (entry.type() == STREAM) {
          storage.streams().add(entry);
        } else if (entry.type() != STORAGE) {
          lost.add(entry);
        }
        if (entry.type() == STORAGE || entry.child() > 0) {
          String path =
              storage.path().length() > LONGEST_PATH ? storage.path() : storage.pathOf(entry) + "/";
          storages.add(new Storage(path, new ArrayList<>(), false));
          firstChildren.add(entry.child());
        }
      }
      storage.streams().sort(BY_NAME);
    }
    if (missing && directoryCut) {
      sink.problem(ProblemCode.DAMAGED, "the OLE2 directory is cut short");
    }
    for (int number = reached.nextClearBit(0);
        number < count;
        number = reached.nextClearBit(number + 1)) {
      DirectoryEntry entry = entry(number);
      if (entry.type() == STREAM) {
        lost.add(entry);
      }
    }
    lost.sort(BY_NAME);
    storages.add(new Storage("lost/", lost, true));
    return storages;
  }

  private DirectoryEntry entry(int number) throws IOException {
    ByteBuffer fields = BinaryFields.read(directory, (long) number * ENTRY, ENTRY);
    String name = new String(directory.bytes((long) number * ENTRY, 64), UTF_16LE);
    int stated = (fields.getShort(64) & 0xffff) / 2 - 1;
    int zero = name.indexOf(0, 1);
    int length = Math.min(zero < 0 ? name.length() : zero, stated > 0 ? stated : name.length());
    // Old writers leave rubbish in the upper half of the size.
    long size = fields.getLong(120);
    return new DirectoryEntry(
        name.substring(0, length),
        fields.get(66),
        fields.getInt(68),
        fields.getInt(72),
        fields.getInt(76),
        fields.getInt(116),
        sectors.sectorSize() <= HEADER || size < 0 ? size & 0xffffffffL : size);
  }

  SectorChain open(DirectoryEntry stream) throws IOException {
    return (stream.size() < MINI_CUTOFF ? miniSectors : sectors)
        .chain(stream.start(), stream.size())
        .used();
  }

  /** The stream as it is for readers that believe a header with an unusual cutoff. */
  Optional<SectorChain> openOtherwise(DirectoryEntry stream) throws IOException {
    boolean small = stream.size() < miniCutoff;
    return small == stream.size() < MINI_CUTOFF
        ? Optional.empty()
        : Optional.of((small ? miniSectors : sectors).chain(stream.start(), stream.size()));
  }

  /** A stream of a storage, which is empty if there is none of that name. */
  Content open(Storage storage, String name) throws IOException {
    Optional<DirectoryEntry> stream = storage.find(name);
    return stream.isPresent() ? open(stream.get()) : Content.of(new byte[0]);
  }
}
