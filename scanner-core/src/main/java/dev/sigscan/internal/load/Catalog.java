package dev.sigscan.internal.load;

import dev.sigscan.LoadOptions;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.SignatureSink;
import dev.sigscan.internal.text.UnreadableTextException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** Reads signatures with their places, for the commands that explain them. Nothing is compiled. */
public final class Catalog {
  /**
   * A signature or list entry, and where it stands.
   *
   * @param text its line as written; empty in the formats that are not made of lines
   */
  public record Entry(Signature signature, String file, int line, String text) {
    /** The name that reports show; null for an entry that gives no hit. */
    public @Nullable String name() {
      return signature.hitName();
    }
  }

  private Catalog() {}

  /** Hands over the sound entries of files and folders, in the order in which they are loaded. */
  public static void read(List<Path> sources, LoadOptions options, Consumer<Entry> entries)
      throws IOException {
    SourceReader reader = new SourceReader(options, SigningKeys.OFFICIAL);
    for (Path file : SourceFiles.find(sources)) {
      reader.read(
          file,
          (name, format, in) -> {
            try {
              format.read(CloseShieldInputStream.wrap(in), new Sink(name, entries));
            } catch (UnreadableTextException e) {
              // Loading reports it, like every other fault.
            }
          });
    }
  }

  private static final class Sink implements SignatureSink {
    private String file;
    private final Consumer<Entry> entries;
    private int line;
    private String text = "";

    Sink(String file, Consumer<Entry> entries) {
      this.file = file;
      this.entries = entries;
    }

    @Override
    public void inFile(String file) {
      this.file = file;
    }

    @Override
    public void at(int line, String text) {
      this.line = line;
      this.text = text;
    }

    @Override
    public void add(Signature signature) {
      entries.accept(new Entry(signature, file, line, text));
    }

    @Override
    public void unsupported(String kind) {}

    @Override
    public void skipped(int line, int column, String reason) {}
  }
}
