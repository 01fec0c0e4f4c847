package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Cursor;
import dev.sigscan.internal.format.io.Decoded;
import dev.sigscan.internal.format.io.Exactly;
import dev.sigscan.internal.format.io.Fields;
import dev.sigscan.internal.report.ProblemCode;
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
  Content packed(SevenZipStreams.Block block) {
    return Fields.sliceUpTo(content, SevenZip.position(block, content), block.packedSize());
  }

  /** The array grows as the bytes come, so a false size allocates nothing. */
  byte[] bytes(SevenZipStreams.Block block, int size) throws IOException {
    Cursor in = new Cursor(packed(block));
    byte[] bytes = new Exactly(block.folder().open(in, inflater), size).readAllBytes();
    understood(block, in);
    return bytes;
  }

  void give(SevenZipStreams.Block block, SevenZipFiles files) throws IOException {
    Cursor in = new Cursor(packed(block));
    // Once it has failed, it fails for each later file in the same way.
    InputStream data = new Decoded(() -> block.folder().open(in, inflater));
    boolean encrypted = block.folder().isEncrypted();
    boolean sound = !encrypted;
    for (int i = 0; i < block.sizes().length; i++) {
      Member member =
          new Member(
              files.nextWithData(sink), Member.UNKNOWN, block.sizes()[i], block.checksums()[i]);
      if (encrypted) {
        sink.unreadable(member, ProblemCode.ENCRYPTED, "a password is needed");
      } else {
        sound &= sink.written(member, member.checked(new Exactly(data, member.size())::transferTo));
      }
    }
    if (sound) {
      understood(block, in);
    }
  }

  private void understood(SevenZipStreams.Block block, Cursor in) {
    long start = SevenZip.position(block, content);
    sink.understood(start, start + in.position());
  }
}
