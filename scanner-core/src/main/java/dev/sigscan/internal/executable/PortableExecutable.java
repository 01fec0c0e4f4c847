package dev.sigscan.internal.executable;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PE32 or PE32+ file. Only its headers are read at first; the rest is read on each request. */
public final class PortableExecutable implements Executable {
  private final Content content;
  private final PeHeaders headers;
  private final PeLayout layout;
  private final long entryOffset;

  PortableExecutable(Content content) throws IOException, BrokenHeaderException {
    this.content = content;
    headers = PeHeaders.strict(content);
    layout = new PeLayout(content, headers);
    entryOffset = layout.offsetOf(headers.entryAddress());
    BrokenHeaderException.require(
        entryOffset < content.size(), "the entry point is outside the file");
  }

  @Override
  public long entryOffset() {
    return entryOffset;
  }

  @Override
  public List<Section> sections() {
    return layout.sections();
  }

  /** The file offsets at which a {@code VI} signature may start, in ascending order. */
  public long[] versionInfoOffsets() throws IOException {
    return new PeVersionInfo(content)
        .keyOffsets(layout, headers.directoryAddress(PeHeaders.RESOURCES));
  }

  /** The text whose digest and length an import hash names; null without sound imports. */
  public byte @Nullable [] importHashInput() throws IOException {
    try {
      return new PeImports(content, headers, layout).hashInput();
    } catch (BrokenHeaderException e) {
      return null;
    }
  }
}
