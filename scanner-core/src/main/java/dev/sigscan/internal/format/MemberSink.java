package dev.sigscan.internal.format;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Takes the members of one container, and scans each before it returns. It throws only when the
 * whole scan must stop, so an unpacker lets that pass.
 */
public interface MemberSink {
  /** Opens a member's bytes. */
  @FunctionalInterface
  interface Source {
    InputStream open() throws IOException;
  }

  /**
   * Reads a member to its end, within the budget. The stream is not closed. If reading fails, what
   * came so far is scanned and the member gets a problem: a {@link LimitException}'s own, or else
   * {@code damaged}.
   *
   * @return whether it was read to its end
   */
  boolean stream(Member member, Source source) throws IOException;

  /** Writes a member's bytes. */
  @FunctionalInterface
  interface Producer {
    void writeTo(OutputStream out) throws IOException;
  }

  /** As {@link #stream}, for a decoder that writes its output. */
  boolean written(Member member, Producer producer) throws IOException;

  /**
   * As {@link #stream}, for the source of a macro. The signatures for the container's own target
   * apply to it too, as if it stood in the container's place.
   */
  boolean macro(Member member, Source source) throws IOException;

  /** Scans a member that needs no decoding. */
  void content(Member member, Content content) throws IOException;

  /**
   * Scans a range of the container that looks like a file of its own. Hits that the container had
   * are not repeated.
   *
   * @param certain false if the look may be chance, so that damage in it is no problem
   */
  void embedded(Member member, Content range, boolean certain) throws IOException;

  /** A member whose bytes cannot be had, being encrypted, say. */
  void unreadable(Member member, ProblemCode code, String message) throws IOException;

  /** A fault of the container itself, by which something was not scanned. */
  void problem(ProblemCode code, String message);

  /** Names the container's type more exactly, for the members that follow. */
  void containerIs(FileType type);

  /** Scratch space, which the caller closes. */
  Spool spool();

  /** Throws if the scan is cancelled or out of time. Reading the content checks this too. */
  void checkpoint() throws IOException;
}
