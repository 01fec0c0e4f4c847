package dev.sigscan.internal.scan;

import dev.sigscan.ScannedMember;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Digests;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lists the members of one scan, each container before what it holds. */
final class MemberTree {
  /** A small archive can hold millions of members. Those past this much memory are only counted. */
  private static final long MOST_BYTES = 128 << 20;

  /** About what an entry takes, with its hash and without its names. */
  private static final int ENTRY_BYTES = 256;

  /** A null stands for a member that is being scanned. */
  private final List<@Nullable ScannedMember> members = new ArrayList<>();

  private long bytesLeft;
  private int begun;
  private long omitted;

  MemberTree() {
    this(MOST_BYTES);
  }

  MemberTree(long mostBytes) {
    bytesLeft = mostBytes;
  }

  /** Keeps a member's turn. Its type, and the size of an embedded file, are known only later. */
  synchronized int begin() {
    if (bytesLeft > 0) {
      members.add(null);
      bytesLeft -= ENTRY_BYTES;
    }
    return begun++;
  }

  void end(int turn, ContentLocation location, Content content) throws IOException {
    synchronized (this) {
      if (turn >= members.size()) {
        omitted++;
        return;
      }
    }
    // Not under the lock: a read may hang, and another thread must still get the list.
    List<String> names = location.member;
    ScannedMember member =
        new ScannedMember(names, location.typeName, content.size(), Digests.sha256(content));
    synchronized (this) {
      members.set(turn, member);
      // The names of its containers are shared.
      bytesLeft -=
          (long) Long.BYTES * names.size()
              + (long) Character.BYTES * names.get(names.size() - 1).length();
    }
  }

  /** Whether nothing has been met inside the member. */
  synchronized boolean isLeaf(int turn) {
    return turn == begun - 1;
  }

  synchronized List<ScannedMember> members() {
    return members.stream().filter(Objects::nonNull).toList();
  }

  /** How many members were scanned after the list was full. */
  synchronized long omitted() {
    return omitted;
  }
}
