package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import java.io.IOException;
import java.util.Set;

/**
 * Receives the views of one content, which are its normalised forms, and the files decoded on the
 * way.
 */
public interface ViewSink {
  /** Whether any loaded signature could match in a view with this target. */
  boolean wants(Target target);

  /** A fresh spool, which the caller closes. */
  Spool spool();

  /** Scans a view for the signatures of all these targets. It is valid only during the call. */
  void view(String name, Set<Target> targets, Content content) throws IOException;

  /** Whether decoded files are of use. */
  boolean wantsEmbedded();

  /** Scans a decoded file, such as a {@code data:} URI. It is valid only during the call. */
  void embedded(String name, FileType container, Content content) throws IOException;
}
