package dev.sigscan.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class OfficialNamesTest {
  @Test
  void onlyNamesFromASignedContainerAreOfficial() {
    List<Path> sources = List.of(Path.of("daily.cld"), Path.of("local.hdb"), Path.of("own.cud"));
    OfficialNames.Builder builder = new OfficialNames.Builder(sources);
    for (Path source : sources) {
      builder.enter(source);
      builder.add(
          new HashSignature(
              source.toString(), HashSignature.Kind.FILE, HashAlgorithm.SHA256, new byte[32], 1));
    }
    OfficialNames names = builder.build();
    assertThat(sources.stream().map(Path::toString).filter(names::contains))
        .containsExactly("daily.cld");
    assertThat(new OfficialNames.Builder(sources.subList(1, 3)).build().contains("any")).isFalse();
  }
}
