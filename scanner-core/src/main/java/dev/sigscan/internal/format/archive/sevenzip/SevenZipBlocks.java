package dev.sigscan.internal.format.archive.sevenzip;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.ContentCursor;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.format.io.SalvagingStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;

/** Unpacks the solid blocks of one 7z archive. */
final class SevenZipBlocks {
  private final Content content;
  private final MemberSink sink;
  private final Inflater inflater;

  SevenZipBlocks(Content content, MemberSink sink, Inflater inflater) {
    this.content = content;
    this.sink = sink;
    this.inflater = inflater;
  }

  /** As much of a block's packed data as there is. */
  Content packed(SevenZipStreams.SolidBlock block) {
    return BinaryFields.sliceUpTo(content, SevenZip.position(block, content), block.packedSize());
  }

  /** The array grows as the bytes come, so a false size allocates nothing. */
  byte[] bytes(SevenZipStreams.SolidBlock block, int size) throws IOException {
    ContentCursor in = new ContentCursor(packed(block));
    byte[] bytes = new FixedLengthStream(block.folder().open(in, inflater), size).readAllBytes();
    understood(block, in);
    return bytes;
  }

  void give(SevenZipStreams.SolidBlock block, SevenZipFiles files) throws IOException {
    ContentCursor in = new ContentCursor(packed(block));
    // Once it has failed, it fails for each later file in the same way.
    InputStream data = new SalvagingStream(() -> block.folder().open(in, inflater));
    boolean encrypted = block.folder().isEncrypted();
    boolean sound = !encrypted;
    for (int i = 0; i < block.sizes().length; i++) {
      MemberInfo member =
          new MemberInfo(
              files.nextWithData(sink), MemberInfo.UNKNOWN, block.sizes()[i], block.checksums()[i]);
      if (encrypted) {
        sink.unreadable(member, ProblemCode.ENCRYPTED, "a password is needed");
      } else {
        sound &=
            sink.written(
                member, member.checked(new FixedLengthStream(data, member.size())::transferTo));
      }
    }
    if (sound) {
      understood(block, in);
    }
  }

  private void understood(SevenZipStreams.SolidBlock block, ContentCursor in) {
    long start = SevenZip.position(block, content);
    sink.understood(start, start + in.position());
  }
}
