package dev.sigscan.internal.format.pdf;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.pdf.syntax.PdfIndex.ObjectHeader;
import dev.sigscan.internal.format.pdf.syntax.PdfObjects;
import dev.sigscan.internal.format.pdf.syntax.PdfParser;
import dev.sigscan.internal.format.pdf.syntax.PdfSource;
import dev.sigscan.internal.format.pdf.syntax.PdfStringDecoder;
import dev.sigscan.internal.format.pdf.syntax.PdfValue;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfDictionary;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfString;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.Reference;
import dev.sigscan.internal.report.LimitException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects a PDF's scripts and the names of its attachments. Other strings that cannot be matched
 * as they are stored become one member, since a script can fetch its payload from any.
 */
final class PdfStrings implements Closeable {
  /** Where a string was put. */
  private record SpooledString(long number, long start, long length) {}

  private static final int SHORTEST = 8;
  private static final int LONGEST_NAME = 1024;
  private static final int MOST_KEPT = 1_000_000;
  private static final int UTF_16_MARK = 0xfeff;

  private final Spool scriptText;
  private final Spool otherText;
  private final List<SpooledString> scripts = new ArrayList<>();

  /** The strings that are objects of their own, which a script may refer to. */
  private final List<SpooledString> objects = new ArrayList<>();

  private final Set<Long> scriptNumbers = new HashSet<>();
  private final Map<PdfValue, String> fileNames = new HashMap<>();
  private final byte[] buffer = new byte[512];

  PdfStrings(MemberSink sink) {
    scriptText = sink.spool();
    otherText = sink.spool();
  }

  /** Takes the strings of one object while it is parsed. */
  PdfParser.ValueListener of(ObjectHeader owner, PdfSource source, PdfCipher cipher) {
    return new PdfParser.ValueListener() {
      @Override
      public void string(String key, PdfString text) throws IOException {
        if (key.equals("JS")) {
          scripts.add(append(owner, open(text), scriptText));
        } else if (key.isEmpty()) {
          objects.add(append(owner, open(text), scriptText));
        }
        if (!key.equals("JS")
            && !key.equals("ID")
            && text.end() - text.start() >= SHORTEST
            && (!text.verbatim() || !cipher.equals(PdfCipher.NONE))) {
          append(owner, open(text), otherText);
        }
        checkCount();
      }

      @Override
      public void dictionary(PdfDictionary dictionary) throws IOException {
        if (dictionary.get("JS") instanceof Reference script) {
          scriptNumbers.add(script.number());
        }
        if (dictionary.has("EF")) {
          ByteArrayOutputStream name = new ByteArrayOutputStream();
          if (dictionary.get(dictionary.has("UF") ? "UF" : "F") instanceof PdfString text) {
            copy(new ByteArrayInputStream(open(text).readNBytes(LONGEST_NAME)), name);
          }
          fileNames.put(dictionary.get("EF"), name.toString(UTF_8));
        }
        checkCount();
      }

      private InputStream open(PdfString text) throws IOException {
        return cipher.decrypt(new PdfStringDecoder(source, text), owner);
      }
    };
  }

  private void checkCount() throws LimitException {
    if (scripts.size() + objects.size() + scriptNumbers.size() + fileNames.size() > MOST_KEPT) {
      throw new LimitException(ProblemCode.MEMBER_LIMIT, "the PDF has too many objects");
    }
  }

  private SpooledString append(ObjectHeader owner, InputStream text, Spool spool)
      throws IOException {
    spool.write('\n');
    long start = spool.size();
    copy(text, spool);
    return new SpooledString(owner.number(), start, spool.size() - start);
  }

  /** Copies a string, and turns UTF-16 into UTF-8. */
  private void copy(InputStream text, OutputStream out) throws IOException {
    int count = text.readNBytes(buffer, 0, 2);
    char mark = (char) (buffer[0] << 8 | (buffer[1] & 0xff));
    boolean wide =
        count == 2 && (mark == UTF_16_MARK || Character.reverseBytes(mark) == UTF_16_MARK);
    out.write(buffer, 0, wide ? 0 : count);
    while ((count = text.readNBytes(buffer, 0, buffer.length)) > 0) {
      if (wide) {
        out.write(
            new String(buffer, 0, count, mark == UTF_16_MARK ? UTF_16BE : UTF_16LE)
                .getBytes(UTF_8));
      } else {
        out.write(buffer, 0, count);
      }
    }
  }

  boolean isScript(long number) {
    return scriptNumbers.contains(number);
  }

  /** The names of the attachments, which may be empty, by the numbers of their streams. */
  Map<Long, String> attachments(PdfObjects definitions) throws IOException {
    Map<Long, String> names = new HashMap<>();
    for (Map.Entry<PdfValue, String> file : fileNames.entrySet()) {
      if (definitions.resolve(file.getKey()) instanceof PdfDictionary streams) {
        for (PdfValue stream : streams.entries().values()) {
          if (stream instanceof Reference reference) {
            names.put(reference.number(), file.getValue());
          }
        }
      }
    }
    return names;
  }

  void giveTo(MemberSink sink) throws IOException {
    for (SpooledString script : scripts) {
      give(script, sink);
    }
    for (SpooledString object : objects) {
      if (isScript(object.number())) {
        give(object, sink);
      }
    }
    sink.guessing().content(MemberInfo.named("strings"), otherText.content());
  }

  private void give(SpooledString script, MemberSink sink) throws IOException {
    sink.content(
        MemberInfo.named("script " + script.number()),
        scriptText.content().slice(script.start(), script.length()));
  }

  @Override
  public void close() throws IOException {
    try (otherText) {
      scriptText.close();
    }
  }
}
