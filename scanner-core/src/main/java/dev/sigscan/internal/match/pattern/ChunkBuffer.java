package dev.sigscan.internal.match.pattern;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.prefilter.FilteredSearch;
import dev.sigscan.internal.prefilter.Prefilter;
import dev.sigscan.internal.signature.BoundaryKind;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;

/**
 * One chunk of a content in a reused buffer, with enough around it to verify any fragment that
 * starts in the chunk.
 */
public final class ChunkBuffer {
  /** What a boundary looks at, on either side of a match. */
  private static final int CONTEXT = 2;

  private final int preferredChunk;
  private final FilteredSearch search = new FilteredSearch();

  public byte[] bytes = new byte[0];

  /** The position of {@code bytes[0]} in the content. */
  public long base;

  /** The number of valid bytes. */
  public int length;

  /** The chunk's place in {@link #bytes}. */
  public int from;

  public int to;

  public ChunkBuffer(int preferredChunk) {
    this.preferredChunk = preferredChunk;
  }

  /** A chunk size that keeps the share of bytes read twice small. */
  public int chunkFor(int longestFragment) {
    return Math.max(preferredChunk, 2 * longestFragment);
  }

  public void load(Content content, long start, int chunk, int longestFragment) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
    base = Math.max(0, start - CONTEXT);
    from = (int) (start - base);
    length = (int) Math.min(content.size() - base, (long) from + chunk + longestFragment + CONTEXT);
    to = Math.min(length, from + chunk);
    if (bytes.length < length + Prefilter.PADDING) {
      bytes = new byte[Math.max(length, Math.min(2 * length, chunk)) + CONTEXT + Prefilter.PADDING];
    }
    content.read(base, bytes, 0, length);
  }

  /** Reports the atoms of all fragments that may start in the chunk, by their end in the buffer. */
  void search(Prefilter filter, int longestLead, List<FilteredSearch.AutomatonRun> runs) {
    if (!filter.isEmpty()) {
      search.search(filter, runs, bytes, from, Math.min(length, to + longestLead));
    }
  }

  /** The index of a content position, moved into the chunk or to its end. */
  public int clamp(long position) {
    return (int) Math.max(from, Math.min(to, position - base));
  }

  public int byteOrOutside(int index) {
    return index >= 0 && index < length ? bytes[index] & 0xff : BoundaryKind.OUTSIDE;
  }
}
