package dev.sigscan.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class MemberTreeTest {
  @Test
  void aFullListKeepsItsFirstMembersWithTheirContainerAndCountsTheRest() throws IOException {
    MemberTree tree = new MemberTree(10_000);
    Content content = Content.of(new byte[1]);
    ContentLocation outer = ContentLocation.top().inside(FileType.ZIP, "outer", false);

    MemberTree.Turn outerTurn = new MemberTree.Turn();
    tree.begin(outerTurn);
    for (int i = 0; i < 1000; i++) {
      MemberTree.Turn turn = new MemberTree.Turn();
      tree.begin(turn);
      tree.ending(turn, outer.inside(FileType.ZIP, "m" + i, false), content).run();
    }
    tree.ending(outerTurn, outer, content).run();

    assertThat(tree.members()).hasSizeBetween(10, 50);
    assertThat(tree.members().get(0).member()).containsExactly("outer");
    assertThat(tree.members().get(9).member()).containsExactly("outer", "m8");
    assertThat(tree.omitted()).isEqualTo(1001 - tree.members().size());
  }
}
