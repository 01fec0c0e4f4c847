package dev.sigscan.internal.format.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Problem;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Scans;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CabFolderTest {
  /** One MSZIP folder with one file of one byte, up to the folder's only block. */
  private static final String HEADERS =
      "MSCF\0\0\0\0\0\1\0\0\0\0\0\0,\0\0\0\0\0\0\0\3\1\1\0\1\0\0\0\0\0\0\0"
          + ">\0\0\0\1\0\1\0"
          + "\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0a\0";

  @ParameterizedTest
  @ValueSource(strings = {"\0\0\0\0\0\0\1\0", "\0\0\0\0\1\0\1\0CK", "\0\0\0\0\7\0\1\0C"})
  void aBlockWithoutRoomForItsMagicIsCutShort(String block, @TempDir Path folder) {
    Scanner scanner = new Scanner(Scans.database(folder, "a.db", "A=616263"));
    assertThat(scanner.scan(Scans.bytes(HEADERS + block)).problems())
        .extracting(Problem::message)
        .containsExactly("the CAB data is cut short");
  }
}
