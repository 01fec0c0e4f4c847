package dev.sigscan.internal.format.archive;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.Unpacker;
import java.io.IOException;
import java.util.zip.Inflater;

/** ZIP: the members that the directory lists, and those in the gaps between them. */
public final class Zip implements Unpacker {
  @Override
  public void unpack(Content content, MemberSink sink) throws IOException {
    Inflater inflater = new Inflater(true);
    try {
      new ZipWalk(content, sink, inflater).run();
    } finally {
      inflater.end();
    }
  }
}
