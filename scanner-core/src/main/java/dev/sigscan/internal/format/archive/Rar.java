package dev.sigscan.internal.format.archive;

import com.github.junrar.Archive;
import com.github.junrar.ArchiveOptions;
import com.github.junrar.exception.InitDeciphererFailedException;
import com.github.junrar.exception.RarException;
import com.github.junrar.exception.UnsupportedDictionarySizeException;
import com.github.junrar.exception.UnsupportedRarEncryptedException;
import com.github.junrar.exception.UnsupportedRarMethodException;
import com.github.junrar.exception.UnsupportedRarVersionException;
import com.github.junrar.exception.WrongPasswordException;
import com.github.junrar.io.SeekableReadOnlyByteChannel;
import com.github.junrar.rarfile.FileHeader;
import com.github.junrar.volume.Volume;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ContentChannel;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Decoded;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** RAR, through junrar. */
public final class Rar extends Format implements Embeddable {
  public Rar() {
    super("RAR", FileType.RAR, Magic.text("Rar!"));
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return probe.has(4, "\032\7");
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("Rar!\032\7"));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    Probe header = Probe.at(whole, start);
    // Both versions put a checksum on their first block.
    boolean sound =
        header.byteAt(6) == 0
            ? header.byteAt(9) == 0x73
                && (header.crc32(9, (int) header.little(12, 2) - 2) & 0xffff) == header.little(7, 2)
            : header.byteAt(12) > 0
                && header.crc32(12, header.byteAt(12) + 1) == header.little(8, 4);
    return sound ? start : CHANCE;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {

    ArchiveOptions options =
        ArchiveOptions.builder().maxDictionarySize(Decoded.MEMORY_LIMIT_KIB * 1024L).build();
    try (Archive archive =
        new Archive(
            (owner, last) -> last == null ? new OnlyVolume(owner, content) : null, options)) {
      if (archive.isEncrypted()) {
        throw new LimitException(ProblemCode.ENCRYPTED, "needs a password");
      }
      for (FileHeader header : archive.getFileHeaders()) {
        give(archive, header, sink);
      }
      if (archive.hasBrokenHeaders() || archive.getFileHeaders().isEmpty()) {
        throw new DamageException("a header is corrupt or missing");
      }
    } catch (RarException e) {
      throw explained(e);
    }
  }

  private static void give(Archive archive, FileHeader header, MemberSink sink) throws IOException {
    Member member =
        new Member(
            header.getFileName(),
            header.getFullPackSize(),
            header.getFullUnpackSize(),
            Integer.toUnsignedLong(header.getFileCRC()));
    if (header.isEncrypted()) {
      sink.unreadable(member, ProblemCode.ENCRYPTED, "needs a password");
    } else if (header.isSplitBefore() || header.isSplitAfter()) {
      sink.unreadable(member, ProblemCode.UNSUPPORTED, "the member lies partly in another volume");
    } else if (header.getFullPackSize() > 0) {
      sink.written(
          member,
          out -> {
            try {
              archive.extractFile(header, out);
            } catch (RarException e) {
              throw explained(e);
            }
          });
    }
  }

  private static IOException explained(RarException failure) {
    if (failure instanceof WrongPasswordException
        || failure instanceof UnsupportedRarEncryptedException
        || failure instanceof InitDeciphererFailedException) {
      return new LimitException(ProblemCode.ENCRYPTED, "needs a password");
    } else if (failure instanceof UnsupportedDictionarySizeException) {
      return new LimitException(ProblemCode.MEMORY_LIMIT, "the dictionary is too large");
    } else if (failure instanceof UnsupportedRarMethodException
        || failure instanceof UnsupportedRarVersionException) {
      return new LimitException(
          ProblemCode.UNSUPPORTED, "this kind of RAR compression is not supported");
    }
    return new DamageException(
        "corrupt RAR data (" + failure.getClass().getSimpleName() + ")", failure);
  }

  /** A content as junrar reads it. */
  private static final class OnlyVolume implements Volume, SeekableReadOnlyByteChannel {
    private final Archive archive;
    private final ContentChannel channel;

    OnlyVolume(Archive archive, Content content) {
      this.archive = archive;
      this.channel = new ContentChannel(content);
    }

    @Override
    public SeekableReadOnlyByteChannel getChannel() {
      return this;
    }

    @Override
    public long getLength() {
      return channel.size();
    }

    @Override
    public Archive getArchive() {
      return archive;
    }

    @Override
    public long getPosition() {
      return channel.position();
    }

    @Override
    public void setPosition(long position) throws IOException {
      channel.position(position);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return channel.read(ByteBuffer.wrap(into, offset, length));
    }

    @Override
    public int readFully(byte[] into, int length) throws IOException {
      if (length > 0 && read(into, 0, length) < length) {
        throw new EOFException();
      }
      return length;
    }

    @Override
    public void close() {}
  }
}
