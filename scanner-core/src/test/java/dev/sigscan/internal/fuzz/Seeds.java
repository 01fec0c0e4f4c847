package dev.sigscan.internal.fuzz;

import dev.sigscan.internal.Scans;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Gives a fuzzer the inputs that it starts from. */
public final class Seeds {
  private Seeds() {}

  /** Takes the class of a target, and the folder that its seeds are written to. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    for (Object seed : (List<?>) Class.forName(arguments[0]).getMethod("seeds").invoke(null)) {
      write(Path.of(arguments[1]), (byte[]) seed);
    }
  }

  /** Keeps an input of an ordinary test, if .ci/fuzz is collecting them. */
  public static void offer(byte[] input) {
    String folder = System.getenv("FUZZ_SEED_FOLDER");
    if (folder != null && input.length <= 1 << 16) {
      try {
        write(Path.of(folder), input);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public static List<byte[]> of(String... texts) {
    return Stream.of(texts).map(Scans::bytes).toList();
  }

  private static void write(Path folder, byte[] seed) throws IOException {
    Files.write(folder.resolve("seed-" + UUID.nameUUIDFromBytes(seed)), seed);
  }
}
