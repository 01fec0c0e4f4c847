package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.BlockStream;
import dev.sigscan.internal.format.io.Cursor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Compressed streams of one format, which are joined into one member as their tools join them. */
public abstract class Compressed extends Format {
  private static final int HEAD = 16;
  private static final int LONGEST_NAME = 1024;

  Compressed(String name, FileType type, Magic... magics) {
    super(name, type, magics);
  }

  @Override
  protected boolean hasSoundHeader(Probe probe) throws IOException {
    return starts(probe.text(0, HEAD));
  }

  /** Whether a stream starts with this, given as Latin-1. */
  abstract boolean starts(String head);

  /** Decodes one stream, and leaves the cursor after it. */
  abstract InputStream decode(Content content, Cursor in) throws IOException;

  /** The name that the first stream gives, or an empty one. */
  String memberName(Cursor in) throws IOException {
    return "";
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Cursor in = new Cursor(content);

    String name = memberName(in);
    in.seek(0);
    Member member =
        new Member(name.isEmpty() ? "data" : name, content.size(), Member.UNKNOWN, Member.UNKNOWN);
    sink.stream(member, () -> joined(content, in));
    sink.understood(0, in.position());
  }

  public final InputStream joined(Content content, Cursor in) throws IOException {
    InputStream first = decode(content, in);
    return new BlockStream() {
      private @Nullable InputStream current = first;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        while (current != null) {
          int count = current.read(into, offset, length);
          if (count >= 0) {
            return count;
          }
          in.skipZeros();
          current = startsAt(in) ? decode(content, in) : null;
        }
        return -1;
      }
    };
  }

  /** Reads text up to a zero byte, and keeps the start of it. */
  static String terminated(Cursor in) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next; (next = in.read()) > 0; ) {
      if (text.length() < LONGEST_NAME) {
        text.append((char) next);
      }
    }
    return text.toString();
  }

  private boolean startsAt(Cursor in) throws IOException {
    long position = in.position();
    byte[] head = in.readNBytes(HEAD);
    in.seek(position);
    return starts(new String(head, StandardCharsets.ISO_8859_1));
  }
}
