package dev.sigscan;

import java.util.List;

/** A reason why content, or a part of it, was not scanned. */
public interface Problem {
  /** A stable code for programs, such as {@code not-found}. */
  String code();

  /** The cause, for people. It may quote untrusted text. */
  String message();

  /** The names that lead to the member concerned; empty for the content itself. */
  List<String> member();
}
