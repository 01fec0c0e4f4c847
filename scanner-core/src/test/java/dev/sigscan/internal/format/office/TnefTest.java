package dev.sigscan.internal.format.office;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.unpacked;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TnefTest {
  private static final String UNCHECKED = "x\237>\"\0\0\2\17\200\6\0\4\0\0\0text";

  @TempDir Path folder;

  @Test
  void onlyMissingDataIsDamage() {
    assertThat(unpacked(folder, bytes(UNCHECKED))).isEmpty();
    assertThat(unpacked(folder, bytes(UNCHECKED + "\0\0\r\nSent by a gateway"))).isEmpty();
    assertThat(unpacked(folder, bytes(UNCHECKED.replace("text", "te")))).containsExactly("damaged");
  }
}
