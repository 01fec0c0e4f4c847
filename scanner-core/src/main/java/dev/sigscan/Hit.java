package dev.sigscan;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One match of a signature. */
public interface Hit {
  /** The signature's name. It is untrusted text. */
  String signature();

  /** Bytes from the start of the innermost member, or of the view, to the start of the match. */
  long offset();

  /** The length of the match in bytes. */
  long length();

  /** How often the signature occurs; present in {@link Mode#COUNT} only. */
  OptionalLong count();

  /** The names that lead to the member that matched; empty for the content itself. */
  List<String> member();

  /** The normalised view that matched; empty for raw bytes. */
  Optional<String> view();
}
