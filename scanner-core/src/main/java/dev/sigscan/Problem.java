package dev.sigscan;

import java.util.List;
import java.util.Optional;

/** A reason why content, or a part of it, was not scanned. */
public interface Problem {
  /** A stable code for programs, such as {@code not-found}. */
  String code();

  /** The cause, for people. It may quote untrusted text. */
  String message();

  /** The names that lead to the member concerned; empty for the content itself. */
  List<String> member();

  /** The kind of container that has the problem, as {@link ScannedMember#type()} names it. */
  default Optional<String> container() {
    return Optional.empty();
  }
}
