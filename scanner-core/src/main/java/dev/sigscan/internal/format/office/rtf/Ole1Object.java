package dev.sigscan.internal.format.office.rtf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.BinaryFields;
import dev.sigscan.internal.format.office.PackagedFile;
import java.io.IOException;
import java.util.Optional;

/**
 * Unwraps an OLE 1 object, as RTF embeds it: takes its header off, and that of a "Package" in it.
 */
final class Ole1Object {
  private static final MemberInfo OBJECT = MemberInfo.named("object");
  private static final int EMBEDDED = 2;

  private Ole1Object() {}

  /** Gives every byte to the sink. Returns false if the header promises more than there is. */
  static boolean unwrap(Content object, MemberSink sink) throws IOException {
    HeaderProbe fields = new HeaderProbe(object);
    long at = 8;
    // The class, topic and item names.
    for (int name = 0; name < 3; name++) {
      at += 4 + fields.little(at, 4);
    }
    if (fields.little(4, 4) != EMBEDDED || at + 4 > object.size()) {
      sink.content(OBJECT, object);
      return true;
    }
    Content data = BinaryFields.sliceUpTo(object, at + 4, fields.little(at, 4));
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
    sink.guessing().content(MemberInfo.named("object header"), object.slice(0, start));
    sink.guessing().content(MemberInfo.named("object trailer"), object.from(end));
    return data.size() == fields.little(at, 4);
  }
}
