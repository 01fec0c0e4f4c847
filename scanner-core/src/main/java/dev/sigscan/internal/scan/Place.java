package dev.sigscan.internal.scan;

import dev.sigscan.internal.filetype.FileType;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a content lies within the scanned one.
 *
 * @param member the names that lead to it
 * @param containers the types around it, from the outside in
 */
record Place(List<String> member, List<FileType> containers) {
  static final Place TOP = new Place(List.of(), List.of());

  Place inside(FileType container, String name) {
    return new Place(append(member, name), append(containers, container));
  }

  private static <T> List<T> append(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
