package dev.sigscan.internal.load;

import dev.sigscan.internal.signature.SignatureFormat;
import dev.sigscan.internal.signature.clamav.BodyFormats;
import dev.sigscan.internal.signature.clamav.HashFormats;
import dev.sigscan.internal.signature.clamav.LineFormat;
import dev.sigscan.internal.signature.yaml.YamlFormat;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The signature formats, by file ending. */
public final class Formats {
  private static final Map<String, SignatureFormat> BY_ENDING = new TreeMap<>();

  static {
    lines(BodyFormats::basic, "db");
    lines(BodyFormats::extended, "ndb");
    lines(HashFormats::file, "hdb", "hsb");
    lines((line, sink) -> sink.unsupported("logical"), "ldb");
    lines((line, sink) -> sink.unsupported("section hash"), "mdb", "msb");
    lines((line, sink) -> sink.unsupported("allow list"), "fp", "sfp");
    // Through a lambda, so that the YAML library is loaded only when a YAML file is met.
    SignatureFormat yaml = (in, sink) -> YamlFormat.read(in, sink);
    BY_ENDING.put("yaml", yaml);
    BY_ENDING.put("yml", yaml);
  }

  private Formats() {}

  /** The format that a file's name promises, or null. */
  public static @Nullable SignatureFormat of(String fileName) {
    return BY_ENDING.get(ending(fileName));
  }

  static String ending(String fileName) {
    int dot = fileName.lastIndexOf('.');
    return dot < 0 ? "" : fileName.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  static String knownEndings() {
    return "." + String.join(", .", BY_ENDING.keySet());
  }

  private static void lines(LineFormat.Parser parser, String... endings) {
    for (String ending : endings) {
      BY_ENDING.put(ending, new LineFormat(parser));
    }
  }
}
