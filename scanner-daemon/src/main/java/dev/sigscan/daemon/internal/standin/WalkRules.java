package dev.sigscan.daemon.internal.standin;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Which files clamscan or clamdscan takes from a tree of folders, and which links it follows.
 *
 * @param depth how many levels of folders are entered; 1 for the named folder alone
 */
record WalkRules(
    Descent descent,
    long depth,
    Follow folderLinks,
    Follow fileLinks,
    boolean crossFileSystems,
    Predicate<ClamscanWalk.Entry> takesFolder,
    Predicate<ClamscanWalk.Entry> takesFile) {
  /** When the folders within a folder are entered. */
  enum Descent {
    NONE,
    /** As clamscan does. */
    AS_LISTED,
    /** As clamdscan does, which takes files and then folders by their inode numbers. */
    AFTER_FILES
  }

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
        excluded.stream().noneMatch(pattern -> isFound(pattern, path))
            && (included.isEmpty()
                || included.stream().anyMatch(pattern -> isFound(pattern, path)));
  }

  /** So that {@code ^/proc/} excludes /proc itself. */
  private static boolean isFound(Pattern pattern, String path) {
    return pattern.matcher(pattern.pattern().endsWith("/") ? path + "/" : path).find();
  }
}
