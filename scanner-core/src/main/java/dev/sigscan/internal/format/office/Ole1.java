package dev.sigscan.internal.format.office;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Probe;
import dev.sigscan.internal.format.io.Fields;
import java.io.IOException;
import java.util.Optional;

/**
 * Unwraps an OLE 1 object, as RTF embeds it: takes its header off, and that of a "Package" in it.
 */
final class Ole1 {
  private static final Member OBJECT = Member.named("object");
  private static final int EMBEDDED = 2;

  private Ole1() {}

  /** Gives every byte to the sink. Returns false if the header promises more than there is. */
  static boolean unwrap(Content object, MemberSink sink) throws IOException {
    Probe fields = new Probe(object);
    long at = 8;
    // The class, topic and item names.
    for (int name = 0; name < 3; name++) {
      at += 4 + fields.little(at, 4);
    }
    if (fields.little(4, 4) != EMBEDDED || at + 4 > object.size()) {
      sink.content(OBJECT, object);
      return true;
    }
    Content data = Fields.sliceUpTo(object, at + 4, fields.little(at, 4));
    Optional<PackagedFile> packaged = PackagedFile.in(data);
    long start = at + 4;
    long end = start + data.size();
    if (packaged.isPresent()) {
      packaged.get().giveTo(sink);
      start += packaged.get().start();
      end = start + packaged.get().bytes().size();
    } else {
      sink.content(OBJECT, data);
    }
    sink.guessing().content(Member.named("object header"), object.slice(0, start));
    sink.guessing().content(Member.named("object trailer"), object.from(end));
    return data.size() == fields.little(at, 4);
  }
}
