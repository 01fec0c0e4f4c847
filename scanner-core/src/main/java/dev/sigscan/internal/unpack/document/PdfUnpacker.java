package dev.sigscan.internal.unpack.document;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.unpack.MemberSink;
import dev.sigscan.internal.unpack.Unpacker;
import java.io.IOException;

/** PDF: streams, attachments and JavaScript, of every revision. */
public final class PdfUnpacker implements Unpacker {
  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    new PdfReading(content, sink).read();
  }
}
