package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import java.io.IOException;

/** PDF: streams, attachments and JavaScript, of every revision. */
public final class Pdf implements Unpacker {
  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    new PdfReading(content, sink).read();
  }
}
