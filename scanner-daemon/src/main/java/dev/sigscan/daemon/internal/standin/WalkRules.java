package dev.sigscan.daemon.internal.standin;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Which files a walk takes. Patterns are searched for in real, absolute paths.
 *
 * @param depth how many levels of folders are entered; 1 for the named folder alone
 */
record WalkRules(
    long depth,
    Follow folderLinks,
    Follow fileLinks,
    boolean crossFileSystems,
    Predicate<String> takesFolder,
    Predicate<String> takesFile) {
  /** Which symbolic links are followed, in the order of clamscan's numbers for them. */
  enum Follow {
    NEVER,
    NAMED,
    ALWAYS;

    boolean applies(boolean named) {
      return this == ALWAYS || (named && this == NAMED);
    }
  }

  static Predicate<String> filter(List<Pattern> included, List<Pattern> excluded) {
    return path ->
        excluded.stream().noneMatch(pattern -> pattern.matcher(path).find())
            && (included.isEmpty()
                || included.stream().anyMatch(pattern -> pattern.matcher(path).find()));
  }
}
