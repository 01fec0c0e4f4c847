package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.parse.SignatureFormat;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;

/** A format with one signature a line. Blank lines and {@code #} comments are passed over. */
public record LineFormat(Parser parser) implements SignatureFormat {
  /** Reads one line. */
  @FunctionalInterface
  public interface Parser {
    void parse(LineField line, SignatureSink sink) throws SyntaxException;
  }

  @Override
  public void read(InputStream in, SignatureSink sink) throws IOException {
    SignatureLineReader lines = new SignatureLineReader(in);
    try {
      while (lines.advance()) {
        try {
          LineField line = LineField.of(lines.text());
          if (!line.isEmpty() && !line.startsWith("#")) {
            sink.at(lines.number(), line.line());
            parser.parse(line, sink);
          }
        } catch (SyntaxException e) {
          sink.skipped(lines.number(), LineText.column(lines.start(), e.column() - 1), e.reason());
        }
      }
    } catch (CharacterCodingException e) {
      sink.skipped(lines.number() + 1, 0, "broken UTF-16; the rest of the file is skipped");
    }
  }
}
