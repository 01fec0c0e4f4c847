package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.Cursor;
import java.io.EOFException;
import java.io.IOException;
import org.apache.commons.compress.archivers.ar.ArArchiveEntry;
import org.apache.commons.compress.archivers.ar.ArArchiveInputStream;

/** Ar with GNU or BSD names, and so Debian packages. */
public final class Ar extends Format {
  public Ar() {
    super("ar", FileType.AR, Magic.text("!<arch>\n"));
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Cursor in = new Cursor(content);
    ArArchiveInputStream ar = new ArArchiveInputStream(in);
    long end = 0;
    try {
      for (ArArchiveEntry entry; (entry = ar.getNextEntry()) != null; ) {
        long size = entry.getSize();
        long present = Math.min(size, content.size() - in.position());
        end = in.position() + present;
        sink.content(
            new Member(entry.getName(), size, size, Member.UNKNOWN),
            content.slice(in.position(), present));
        if (present < size) {
          throw new EOFException();
        }
      }
    } finally {
      sink.understood(0, end);
    }
  }
}
