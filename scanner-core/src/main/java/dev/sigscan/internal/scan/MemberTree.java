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
  /** A null stands for a member that is being scanned. */
  private final List<@Nullable ScannedMember> members = new ArrayList<>();

  /** Keeps a member's turn. Its type, and the size of an embedded file, are known only later. */
  synchronized int begin() {
    members.add(null);
    return members.size() - 1;
  }

  void end(int turn, Place place, Content content) throws IOException {
    ScannedMember member =
        new ScannedMember(place.member, place.typeName, content.size(), Digests.sha256(content));
    synchronized (this) {
      members.set(turn, member);
    }
  }

  /** Whether nothing has been listed inside the member. */
  synchronized boolean isLeaf(int turn) {
    return turn == members.size() - 1;
  }

  synchronized List<ScannedMember> members() {
    return members.stream().filter(Objects::nonNull).toList();
  }
}
