package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.io.FixedLengthStream;
import dev.sigscan.internal.format.text.TextLineReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Web archives (ISO 28500): each record's block, and the body of a block that is an HTTP reply. */
public final class Warc extends Format {
  private static final String VERSION = "WARC/";
  private static final Pattern FIRST_LINES = Pattern.compile("WARC/\\d\\.\\d\\d?\\r?\\n[\\w-]+:");
  private static final Pattern LENGTH = Pattern.compile("\\d{1,18}");
  private static final Pattern CHUNK_SIZE = Pattern.compile("\\p{XDigit}{1,15}\\b");

  public Warc() {
    super("WARC", FileType.OTHER, Magic.text(VERSION));
  }

  @Override
  protected boolean hasSoundHeader(HeaderProbe probe) throws IOException {
    return FIRST_LINES.matcher(probe.head()).lookingAt();
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    TextLineReader lines = new TextLineReader(content);
    for (String line; (line = lines.nextLine()) != null; ) {
      if (line.startsWith(VERSION)) {
        readRecord(content, lines, sink);
      }
    }
  }

  private static void readRecord(Content content, TextLineReader lines, MemberSink sink)
      throws IOException {
    Map<String, String> fields = fields(lines, "content-length", "warc-target-uri");
    String length = fields.getOrDefault("content-length", "");
    if (!LENGTH.matcher(length).matches()) {
      throw new DamageException("a WARC record has no length");
    }
    long start = lines.position();
    long size = Long.parseLong(length);
    Content block = BinaryFields.sliceUpTo(content, start, size);
    MemberInfo member = MemberInfo.named(fields.getOrDefault("warc-target-uri", "record"));
    sink.content(member, block);
    sink.understood(start, start + block.size());
    readHttpBody(member, block, sink.guessing());
    if (block.size() < size) {
      throw new EOFException();
    }
    lines.seek(start + size);
  }

  private static void readHttpBody(MemberInfo member, Content block, MemberSink sink)
      throws IOException {
    TextLineReader lines = new TextLineReader(block);
    if (lines.isAt("http/")) {
      String coding = fields(lines, "transfer-encoding").getOrDefault("transfer-encoding", "");
      Content body = block.from(lines.position());
      // Some crawlers join the chunks, and keep the field.
      sink.content(member, body);
      if (coding.toLowerCase(Locale.ROOT).contains("chunked")) {
        sink.written(member, out -> joinChunks(body, out));
      }
    }
  }

  private static void joinChunks(Content body, OutputStream out) throws IOException {

    TextLineReader lines = new TextLineReader(body);
    for (String line; (line = lines.nextLine()) != null; ) {
      Matcher size = CHUNK_SIZE.matcher(line);
      if (size.lookingAt()) {
        new FixedLengthStream(lines, Long.parseLong(size.group(), 16)).transferTo(out);
      }
    }
  }

  /** Reads up to a blank line, and keeps the fields with the given lower-case names. */
  private static Map<String, String> fields(TextLineReader lines, String... wanted)
      throws IOException {
    Map<String, String> fields = new HashMap<>();
    for (String line; (line = lines.nextLine()) != null && !line.isEmpty(); ) {
      for (String name : wanted) {
        if (line.regionMatches(true, 0, name + ":", 0, name.length() + 1)) {
          fields.putIfAbsent(name, line.substring(name.length() + 1).strip());
        }
      }
    }
    return fields;
  }
}
