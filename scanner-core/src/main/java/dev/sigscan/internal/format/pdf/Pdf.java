package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Embeddable;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** PDF: streams, attachments and JavaScript, of every revision. */
public final class Pdf extends Format implements Embeddable {
  private static final String HEADER = "%PDF-";

  public Pdf() {
    super("PDF", FileType.PDF, Magic.text(HEADER));
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text(HEADER + "1."), Magic.text(HEADER + "2."));
  }

  @Override
  public boolean isEmbeddedFile(HeaderProbe header) throws IOException {
    return header.byteAt(8) == '\n' || header.byteAt(8) == '\r';
  }

  @Override
  public long length(Content rest, LongUnaryOperator nextOfItsKind) {
    return nextOfItsKind.applyAsLong(0);
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    PdfReader.read(content, sink);
  }
}
