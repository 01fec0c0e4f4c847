package dev.sigscan.internal.format.text;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.TextEncodingFormat;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** A Macintosh file in BinHex 4.0: an announcement, then the data between two colons. */
public final class BinHex extends TextEncodingFormat {
  private static final String ANNOUNCEMENT = "(This file must be converted";

  public BinHex() {
    super("BinHex", FileType.BINHEX, Magic.text(ANNOUNCEMENT + " with BinHex 4.0)"));
  }

  @Override
  public List<String> landmarks() {
    return List.of(ANNOUNCEMENT.toLowerCase(Locale.ROOT));
  }

  @Override
  public long readAt(Content whole, long landmark, MemberSink sink) throws IOException {
    if (!TextLineReader.startsLine(whole, landmark)) {
      return landmark;
    }
    TextLineReader lines = new TextLineReader(whole, landmark);
    while (lines.peek() >= 0 && lines.peek() != ':') {
      lines.skipLine();
    }
    if (lines.read() == ':') {
      sink.attempt("", () -> new BinHexStream(lines).giveForks(sink));
    }
    return lines.position();
  }
}
