package dev.sigscan.internal.match;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.match.pattern.Span;
import dev.sigscan.internal.match.pattern.TypedContent;
import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Term;
import org.junit.jupiter.api.Test;

class PcreSearchTest {
  @Test
  void searchesThatShareMemorySeeOnlyTheirOwnContent() throws Exception {
    Term.Pcre term =
        new Term.Pcre(
            new Condition.Occurs(0),
            new PcreExpression("ab+(?!-)", ""),
            Offset.ANYWHERE,
            true,
            false,
            false);
    PcreSearch longer = search("-- abbb ab- ab");
    PcreSearch shorter = search("-- ab");

    for (int round = 0; round < 2; round++) {
      assertThat(longer.find(term).count()).isEqualTo(2);
      assertThat(shorter.find(term).spans()).containsExactly(new Span(3, 5));
      assertThat(shorter.find(term).count()).isEqualTo(1);
    }
  }

  private static PcreSearch search(String text) {
    return new PcreSearch(TypedContent.plain(Content.of(text.getBytes(ISO_8859_1))));
  }
}
