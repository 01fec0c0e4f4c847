package dev.sigscan.daemon.internal.files;

import dev.sigscan.Report;
import dev.sigscan.ScannedMember;
import java.util.List;

/**
 * Bounds the contents that one reply lists. Each entry repeats the names of its containers, so a
 * small archive with a long name around many members could otherwise make a reply of gigabytes.
 */
public final class ContentsLimit {
  private static final long REPLY_BYTES = 64 << 20;

  /** An entry's field names, type, size and hash. */
  private static final int ENTRY_BYTES = 140;

  /** The quotes around a name, and a comma. */
  private static final int NAME_BYTES = 3;

  private long bytesLeft = REPLY_BYTES;

  /** The report with as many of its first members as still fit in the reply. */
  public Report apply(Report report) {
    List<ScannedMember> all = report.contents();
    int listed = 0;
    while (listed < all.size() && (bytesLeft -= jsonSize(all.get(listed))) >= 0) {
      listed++;
    }
    return report.withContents(
        all.subList(0, listed), report.contentsOmitted() + all.size() - listed);
  }

  private static long jsonSize(ScannedMember entry) {
    long size = ENTRY_BYTES;
    for (String name : entry.member()) {
      size += NAME_BYTES + name.chars().map(ContentsLimit::jsonSize).sum();
    }
    return size;
  }

  /** At most: a character outside ASCII or a control character may become a six-byte escape. */
  private static int jsonSize(int character) {
    return character < ' ' || character > '~' ? 6 : character == '"' || character == '\\' ? 2 : 1;
  }
}
