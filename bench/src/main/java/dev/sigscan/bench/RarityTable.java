package dev.sigscan.bench;

import dev.sigscan.internal.index.gate.Rarity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Writes the table behind {@link Rarity} from folders of harmless files, one kind a folder. */
public final class RarityTable {
  /** Only this much of a file is read, so that no large file dominates. */
  private static final int MAX_PER_FILE = 1 << 20;

  private RarityTable() {}

  /** Takes the output file, then the folders. */
  public static void main(String[] args) throws IOException {
    double[] shares = new double[Rarity.SLOTS];
    for (String folder : List.of(args).subList(1, args.length)) {
      long[] counts = count(Path.of(folder));
      double total = (double) Arrays.stream(counts).sum() * (args.length - 1);
      Arrays.setAll(shares, slot -> shares[slot] + (counts[slot] + 0.25) / total);
    }
    byte[] table = new byte[Rarity.SLOTS];
    for (int slot = 0; slot < table.length; slot++) {
      table[slot] = (byte) Math.round(-Math.log(shares[slot]) / Math.log(2) * Rarity.UNITS_PER_BIT);
    }
    Files.write(Path.of(args[0]), table);
  }

  private static long[] count(Path folder) throws IOException {
    long[] counts = new long[Rarity.SLOTS];
    for (Path file : Corpus.files(folder)) {
      byte[] bytes = Files.readAllBytes(file);
      for (int i = 2; i < Math.min(bytes.length, MAX_PER_FILE); i++) {
        counts[Rarity.slot(bytes[i - 2] & 0xff, bytes[i - 1] & 0xff, bytes[i] & 0xff)]++;
      }
    }
    return counts;
  }
}
