package dev.sigscan.internal.executable.pe;

import dev.sigscan.internal.store.ResourceTables;
import java.util.Properties;

/** The usual names of functions imported by number. */
final class OrdinalNames {
  private static final Properties NAMES =
      ResourceTables.load(OrdinalNames.class, "ordinals.properties");

  private OrdinalNames() {}

  static String name(String library, int ordinal) {
    String table = library.equals("wsock32.dll") ? "ws2_32.dll" : library;
    return NAMES.getProperty(table + "." + ordinal, "ord" + ordinal);
  }
}
