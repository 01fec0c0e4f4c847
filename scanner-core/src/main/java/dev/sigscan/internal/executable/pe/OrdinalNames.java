package dev.sigscan.internal.executable.pe;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** The usual names of functions imported by number. */
final class OrdinalNames {
  private static final Properties NAMES = load();

  private OrdinalNames() {}

  static String name(String library, int ordinal) {
    String table = library.equals("wsock32.dll") ? "ws2_32.dll" : library;
    return NAMES.getProperty(table + "." + ordinal, "ord" + ordinal);
  }

  private static Properties load() {
    try (InputStream in =
        Objects.requireNonNull(OrdinalNames.class.getResourceAsStream("ordinals.properties"))) {
      Properties names = new Properties();
      names.load(in);
      return names;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
