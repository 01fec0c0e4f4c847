package dev.sigscan.internal.format.pdf;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.unpacked;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.format.pdf.filter.PredictorDecoder;
import dev.sigscan.internal.format.pdf.filter.PredictorDecoder.Predictor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.filter.FilterFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares with qpdf and poppler, on documents that PDFBox encodes and qpdf writes. */
class PdfPeersTest {
  private static final List<String> FILTERS =
      List.of("FlateDecode", "LZWDecode", "ASCII85Decode", "ASCIIHexDecode", "RunLengthDecode");
  private static final List<String> LAYOUTS =
      List.of("", "", "--linearize", "--object-streams=generate", "--newline-before-endstream");
  private static final List<String> ENCRYPTIONS =
      List.of(
          "40",
          "128 --use-aes=n",
          "128 --use-aes=y",
          "128 --force-V4 --cleartext-metadata",
          "256 --force-R5",
          "256");
  private static final List<UnaryOperator<String>> BENDS =
      List.of(
          pdf -> pdf.replace("%PDF-", "%xxx-"),
          pdf -> "junk\n".repeat(100) + pdf,
          pdf -> "junk\n".repeat(1000) + pdf.replace("%PDF-", "%xxx-"),
          pdf -> pdf.replace(" 0 obj", " 0 %" + "c1 %".repeat(100) + "\nobj"),
          pdf -> pdf.replace(" 0 obj", "\t%\r00 obj"),
          pdf -> pdf.replace("/Filter", "/X (a(b)\r\n>> \\)) /Filter"),
          pdf -> pdf.replace("/Filter", "/F#69lter"),
          pdf -> pdf.replace("/Filter", "/F"),
          pdf -> pdf.replace("/Filter", "/Filter /DCTDecode /Filter"),
          pdf -> pdf.replace("/Filter", "] endobj /Filter"),
          pdf -> pdf.replace("/Filter", "/X >> /Filter"),
          pdf -> pdf.replaceAll("/Length (\\d+) /(?!O)", "/Length 1 /"),
          pdf -> pdf.replaceAll("/Length (\\d+) /(?!O)", "/Length 9$1 /"),
          pdf -> pdf.replaceAll("/Length (\\d+) /(?!O)", "/"),
          pdf -> pdf.replace("\nstream\n", "stream\r"),
          pdf -> pdf.replace("\nstream\n", "%\nstream \t\r\n"),
          pdf -> pdf.replace("\nstream\n", "\nstream junk\n"),
          pdf -> pdf.replace("\nstream\n", "\nstream "),
          pdf -> pdf.replace("endstream", "         "),
          pdf -> pdf.replace("endobj", "      "));

  @TempDir Path folder;
  private final Random random = new Random(Long.getLong("seed", 1));

  @Test
  void findsWhatQpdfOrPopplerExtracts() throws Exception {
    Peers.require("/usr/bin/pdfdetach");
    int extracted = 0;
    for (int round = 0; round < 3 * BENDS.size(); round++) {
      String sound = written(round % 3 == 0 ? ENCRYPTIONS.get(round / 3 % ENCRYPTIONS.size()) : "");
      assertThat(unpacked(folder, bytes(sound)))
          .as("round %d", round)
          .contains("hit a.txt")
          .allMatch(line -> line.startsWith("hit"));

      String bent = BENDS.get(round % BENDS.size()).apply(sound);
      bent = random.nextBoolean() ? pick(BENDS).apply(bent) : bent;
      Files.write(folder.resolve("bent.pdf"), bytes(bent));
      if (output("qpdf", "--show-attachment=a.txt", "bent.pdf").contains(MARKER)
          || output("pdfdetach", "-save", "1", "-o", "/dev/stdout", "bent.pdf").contains(MARKER)) {
        extracted++;
        assertThat(unpacked(folder, bytes(bent)))
            .as("round %d", round)
            .anyMatch(line -> line.startsWith("hit"));
      }
    }
    assertThat(extracted).isGreaterThan(BENDS.size());
  }

  @Test
  void aUserPasswordLocksTheDocument() throws Exception {
    written("");
    for (String encryption : ENCRYPTIONS) {
      qpdf("--allow-weak-crypto --encrypt user owner " + encryption + " -- in.pdf out.pdf");
      assertThat(unpacked(folder, Files.readAllBytes(folder.resolve("out.pdf"))))
          .containsExactly("encrypted");
    }
  }

  @Test
  void theIdentifierMayBeMissing() throws Exception {
    String pdf = written("256").replace("/ID", "/XX");
    assertThat(unpacked(folder, bytes(pdf))).containsExactly("hit a.txt");
  }

  @Test
  void predictorsAgreeWithQpdf() throws Exception {
    for (int round = 0; round < 30; round++) {
      Predictor predictor =
          new Predictor(
              pick(List.of(2, 12, 15)),
              1 + random.nextInt(4),
              1 << random.nextInt(5),
              1 + random.nextInt(90));
      byte[] data = new byte[9000];
      random.nextBytes(data);
      long row = (predictor.columns() * predictor.colors() * predictor.bits() + 7) / 8;
      for (int at = 0; at < data.length; at += (int) row + 1) {
        data[at] = (byte) random.nextInt(5);
      }
      String keys =
          "/Filter/FlateDecode/DecodeParms<</Predictor %d/Colors %d/BitsPerComponent %d/Columns %d>>"
              .formatted(
                  predictor.kind(), predictor.colors(), predictor.bits(), predictor.columns());
      document(keys, encode("FlateDecode", data));
      byte[] theirs = bytes(output("qpdf", "--show-object=4", "--filtered-stream-data", "in.pdf"));
      byte[] ours = new PredictorDecoder(new ByteArrayInputStream(data), predictor).readAllBytes();
      // The bits that pad a row mean nothing.
      long padding = 8 * row - predictor.columns() * predictor.colors() * predictor.bits();
      for (long at = row - 1; predictor.kind() == 2 && at < ours.length; at += row) {
        ours[(int) at] &= (byte) (0xff << padding);
      }
      assertThat(ours).as(keys).isEqualTo(theirs);
    }
  }

  /** A document whose attachment has the marker after enough text to fill LZW's table. */
  private String written(String encryption) throws Exception {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(20_000), 'a', 'z').forEach(text::appendCodePoint);
    byte[] data = bytes(text + MARKER + " and " + "more ".repeat(20));
    String names = "";
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      String filter = pick(FILTERS);
      data = encode(filter, data);
      names = "/" + filter + names;
    }
    document("/Filter[" + names + "]", data);
    qpdf(
        pick(LAYOUTS)
            + pick(
                List.of(
                    " --stream-data=preserve", " --stream-data=preserve", " --decode-level=all"))
            + (encryption.isEmpty()
                ? ""
                : " --allow-weak-crypto --encrypt '' owner " + encryption + " --")
            + " --static-id --static-aes-iv in.pdf out.pdf");
    return Files.readString(folder.resolve("out.pdf"), ISO_8859_1);
  }

  /** It has no cross-reference table, which qpdf rebuilds. */
  private void document(String keys, byte[] data) throws IOException {
    String pdf =
        """
        %%PDF-1.7
        1 0 obj <</Type/Catalog/Pages 2 0 R/Names<</EmbeddedFiles<</Names[(a.txt) 3 0 R]>>>>>> endobj
        2 0 obj <</Type/Pages/Kids[5 0 R]/Count 1>> endobj
        3 0 obj <</Type/Filespec/F(a.txt)/UF(a.txt)/EF<</F 4 0 R>>>> endobj
        5 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]>> endobj
        4 0 obj <</Type/EmbeddedFile/Length %d%s>> stream
        %s
        endstream endobj
        trailer <</Size 6/Root 1 0 R>>
        """
            .formatted(data.length, keys, new String(data, ISO_8859_1));
    Files.write(folder.resolve("in.pdf"), bytes(pdf));
  }

  private static byte[] encode(String filter, byte[] data) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FilterFactory.INSTANCE
        .getFilter(filter)
        .encode(new ByteArrayInputStream(data), out, new COSDictionary(), 0);
    return out.toByteArray();
  }

  private void qpdf(String arguments) throws Exception {
    Peers.run(
        folder,
        Stream.of(("qpdf --warning-exit-0 " + arguments).split(" +"))
            .map(word -> word.replace("''", ""))
            .toArray(String[]::new));
  }

  /** What a peer prints, whether or not it complains. */
  private String output(String... command) throws Exception {
    Peers.require("/usr/bin/" + command[0]);
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
    process.waitFor();
    return output;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
