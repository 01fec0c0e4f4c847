package dev.sigscan.internal.format.office.ole;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.office.ole.CompoundFile.DirectoryEntry;
import dev.sigscan.internal.format.office.ole.CompoundFile.Storage;
import dev.sigscan.internal.format.office.ole.SectorTable.SectorChain;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/** OLE2 compound files: Office 97 documents, VBA projects, installers and Outlook messages. */
public final class Ole2 extends Format implements Embeddable {
  /** A stream is read several times, so a small one is gathered from its sectors once. */
  private static final int LARGEST_COPY = 1 << 20;

  public Ole2() {
    super("OLE2", FileType.MSOLE2, Magic.hex("d0cf11e0a1b11ae1"));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return header.little(28, 2) == 0xfffe;
  }

  @Override
  public long length(Content rest, LongUnaryOperator nextOfItsKind) {
    return nextOfItsKind.applyAsLong(0);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    CompoundFile file = new CompoundFile(content, sink);
    List<Storage> storages = file.storages();
    HwpStreams hwp = new HwpStreams(file.open(storages.get(0), "FileHeader"), sink);
    for (Storage storage : storages) {
      MemberSink members = storage.lost() ? sink.guessing() : sink;
      OfficeStreams office = new OfficeStreams(file, storage, members);
      for (DirectoryEntry stream : storage.streams()) {
        String path = storage.pathOf(stream);
        Content data = give(file, stream, MemberInfo.named(path), members);
        if (data.size() > 0) {
          members.attempt(path, () -> office.open(stream.name(), path, data));
          members.attempt(path, () -> hwp.open(path, data));
        }
      }
      members.attempt(storage.path() + "dir", () -> VbaProject.open(file, storage, members));
    }
  }

  private static Content give(
      CompoundFile file, DirectoryEntry stream, MemberInfo member, MemberSink sink)
      throws IOException {
    SectorChain chain = file.open(stream);
    Content data = chain.size() <= LARGEST_COPY ? Content.of(chain.bytes(0, LARGEST_COPY)) : chain;
    if (data.size() > 0) {
      sink.content(member, data);
    }
    Optional<SectorChain> other = file.openOtherwise(stream);
    if (other.isPresent()) {
      sink.guessing().content(member, other.get());
    }
    if (chain.isBroken() && other.map(SectorChain::isBroken).orElse(true)) {
      sink.problem(ProblemCode.DAMAGED, member.name() + ": the stream is cut short");
    }
    return data;
  }
}
