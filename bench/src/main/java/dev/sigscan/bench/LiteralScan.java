package dev.sigscan.bench;

import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Mode;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Our side of {@code bench/literals}: counts every occurrence in files held in memory. */
public final class LiteralScan {
  private LiteralScan() {}

  /** Takes a signature file and a folder; prints hits and seconds for each byte of input. */
  public static void main(String[] args) throws IOException, DatabaseException {
    Database database = Database.load(List.of(Path.of(args[0])));
    ScanOptions options = ScanOptions.defaults().withMode(Mode.OCCURRENCES).withUnpack(false);
    Scanner scanner = new Scanner(database, options);
    List<byte[]> contents = new ArrayList<>();
    for (Path file : Corpus.files(Path.of(args[1]))) {
      contents.add(Files.readAllBytes(file));
    }
    while (System.in.read() >= 0) {
      long hits = 0;
      long start = System.nanoTime();
      for (byte[] content : contents) {
        hits += scanner.scan(content).hits().size();
      }
      System.out.println(hits + " " + (System.nanoTime() - start) / 1e9);
    }
  }
}
