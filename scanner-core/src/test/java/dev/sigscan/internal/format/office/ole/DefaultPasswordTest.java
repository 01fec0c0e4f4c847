package dev.sigscan.internal.format.office.ole;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.unpacked;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.format.office.OfficeFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Random;
import org.apache.poi.hssf.record.FilePassRecord;
import org.apache.poi.hssf.record.crypto.Biff8EncryptionKey;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.crypt.EncryptionMode;
import org.apache.poi.poifs.crypt.Encryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.util.DefaultTempFileCreationStrategy;
import org.apache.poi.util.TempFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The files are written by POI. */
class DefaultPasswordTest {
  @TempDir Path folder;

  /** POI encrypts by way of a file. Its usual folder belongs to whichever user came first. */
  @BeforeEach
  void useOwnFolder(@TempDir Path scratch) {
    TempFile.setThreadLocalTempFileCreationStrategy(
        new DefaultTempFileCreationStrategy(scratch.toFile()));
  }

  @AfterEach
  void useUsualFolder() {
    TempFile.setThreadLocalTempFileCreationStrategy(null);
  }

  @ParameterizedTest
  @EnumSource(names = {"standard", "agile", "binaryRC4"})
  void packages(EncryptionMode mode) throws Exception {
    assertThat(unpacked(folder, encryptedPackage(mode, "VelvetSweatshop")))
        .containsExactly("hit EncryptedPackage/decrypted");
    assertThat(unpacked(folder, encryptedPackage(mode, "secret"))).containsExactly("encrypted");
  }

  @ParameterizedTest
  @EnumSource(names = {"xor", "binaryRC4", "cryptoAPI"})
  void workbooks(EncryptionMode mode) throws Exception {
    assertThat(unpacked(folder, workbook(mode, "VelvetSweatshop")))
        .containsExactlyInAnyOrder("hit Workbook/decrypted", "hit Workbook/picture 1");
    assertThat(unpacked(folder, workbook(mode, "secret"))).containsExactly("encrypted");
  }

  private static byte[] encryptedPackage(EncryptionMode mode, String password) throws Exception {
    try (POIFSFileSystem files = new POIFSFileSystem()) {
      Encryptor encryptor = new EncryptionInfo(mode).getEncryptor();
      encryptor.confirmPassword(password);
      try (OutputStream out = encryptor.getDataStream(files)) {
        // The marker lies across two segments, and in a last block that is not full.
        out.write(bytes(" ".repeat(8182) + MARKER));
      }
      return OfficeFiles.written(files);
    }
  }

  private static byte[] workbook(EncryptionMode mode, String password) throws IOException {
    Biff8EncryptionKey.setCurrentUserPassword(password);
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      book.createInformationProperties();
      book.createSheet().createRow(0).createCell(0).setCellValue(MARKER);
      byte[] noise = new byte[20_000];
      new Random(1).nextBytes(noise);
      book.addPicture(
          bytes(new String(noise, ISO_8859_1) + MARKER.repeat(9)), HSSFWorkbook.PICTURE_TYPE_EMF);
      book.getInternalWorkbook().getWorkbookRecordList().add(1, new FilePassRecord(mode));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      book.write(out);
      return out.toByteArray();
    } finally {
      Biff8EncryptionKey.setCurrentUserPassword(null);
    }
  }
}
