package dev.sigscan.internal.scan;

import dev.sigscan.internal.filetype.FileType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Where a content lies within the scanned one. Two members of one name are two places. */
final class Place {
  private static final int LONGEST_NAME = 1024;

  /** The names that lead to it. */
  final List<String> member;

  /** The types around it, from the outside in. */
  final List<FileType> containers;

  /** Whether it is a range of its container, found by its look. */
  final boolean embedded;

  /** Whether it may be no file at all, but a chance likeness. */
  final boolean doubtful;

  /** Whether these bytes have been searched for embedded files, here or as part of a container. */
  boolean searched;

  /** The signatures that have been reported for these bytes. */
  final Set<String> reported = new HashSet<>(0);

  private Place(
      List<String> member, List<FileType> containers, boolean embedded, boolean doubtful) {
    this.member = member;
    this.containers = containers;
    this.embedded = embedded;
    this.doubtful = doubtful;
  }

  static Place top() {
    return new Place(List.of(), List.of(), false, false);
  }

  Place inside(FileType container, String name) {
    return new Place(append(member, shorten(name)), append(containers, container), false, doubtful);
  }

  Place range(FileType container, String name, boolean certain) {
    Place range =
        new Place(append(member, name), append(containers, container), true, doubtful || !certain);
    range.reported.addAll(reported);
    range.searched = searched;
    return range;
  }

  /** The scanned file's path, and the names below it. */
  String path(String top) {
    return member.isEmpty() ? top : top + "/" + String.join("/", member);
  }

  private static String shorten(String name) {
    return name.length() <= LONGEST_NAME ? name : name.substring(0, LONGEST_NAME) + "...";
  }

  private static <T> List<T> append(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
