package dev.sigscan.internal.normalize;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** Loads the normalisers' look-up tables, which are properties files beside this class. */
final class ResourceTables {
  private ResourceTables() {}

  static Properties load(String name) {
    try (InputStream in =
        Objects.requireNonNull(ResourceTables.class.getResourceAsStream(name), name)) {
      Properties table = new Properties();
      table.load(in);
      return table;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the resource " + name, e);
    }
  }
}
