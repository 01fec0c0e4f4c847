package dev.sigscan.internal.unpack;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;

/** Finds archives and programs that lie inside or after other content. */
public final class EmbeddedFiles {
  private EmbeddedFiles() {}

  public static void find(FileType type, Content content, MemberSink sink) throws IOException {}
}
