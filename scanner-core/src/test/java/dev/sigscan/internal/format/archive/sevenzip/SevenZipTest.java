package dev.sigscan.internal.format.archive.sevenzip;

import static dev.sigscan.internal.format.Layout.crc;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Problem;
import dev.sigscan.Scanner;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.format.Workbench;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SevenZipTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "-m0=PPMd, 7z method PPMd is not supported",
    "-mf=BCJ2, 7z method BCJ2 is not supported",
    "-tzip -mm=PPMd, ZIP method PPMd is not supported",
    "-psecret, a password is needed",
    "-psecret -mhe, a password is needed"
  })
  void namesWhatItCannotRead(String options, String message) throws Exception {
    assertThat(messages(Workbench.write(folder, "7z a " + options + " out. tree")))
        .containsExactly(message);
  }

  @Test
  void anEmptyArchiveIsCleanAndAnUnfinishedOneIsNot() {
    assertThat(messages(archive(""))).isEmpty();
    assertThat(messages(archive("0100"))).isEmpty();
    assertThat(messages(Arrays.copyOf(HexFormat.of().parseHex("377abcaf271c0004"), 99)))
        .containsExactly("the 7z archive was never finished");
  }

  /** Of files, packed streams, folders and files in a folder, and the size of a packed header. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0105e0ffff0f0000",
        "0105c0ffff0000",
        "01040600e0ffff0f000000",
        "0104060001090100070be0ffff0f000000",
        "0104060001090100070b01000101000c0100080de0ffff0f000000",
        "17060001090100070b01000101000ce0ffff3f0000"
      })
  void noCountIsTakenAtItsWord(String header) {
    assertThat(messages(archive(header))).containsExactly("the 7z header is corrupt");
  }

  private List<String> messages(byte[] file) {
    return new Scanner(Scans.database(folder, "a.db", "A=616263"))
        .scan(file).problems().stream().map(Problem::message).toList();
  }

  private static byte[] archive(String digits) {
    byte[] header = HexFormat.of().parseHex(digits);
    byte[] file = new byte[32 + header.length];
    ByteBuffer fields = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    fields.put(HexFormat.of().parseHex("377abcaf271c0004")).position(20);
    fields.putLong(header.length).putInt(crc(header)).put(header);
    fields.putInt(8, crc(Arrays.copyOfRange(file, 12, 32)));
    return file;
  }
}
