package dev.sigscan.internal.format.archive;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigscan.internal.Scans;
import dev.sigscan.internal.content.Content;
import java.io.EOFException;
import java.io.OutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CabFolderTest {
  @ParameterizedTest
  @ValueSource(strings = {"\0\0\0\0\0\0\1\0", "\0\0\0\0\1\0\1\0CK", "\0\0\0\0\7\0\1\0C"})
  void aBlockWithoutRoomForItsMagicIsCutShort(String block) {
    CabFolder folder = new CabFolder(Content.of(Scans.bytes(block)), 0, 1, true, 0);
    assertThatThrownBy(() -> folder.copy(0, 1, OutputStream.nullOutputStream()))
        .isInstanceOf(EOFException.class);
  }
}
