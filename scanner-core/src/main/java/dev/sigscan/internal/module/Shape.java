package dev.sigscan.internal.module;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The type of a value in a YARA module, known when a rule is parsed. */
public interface Shape {
  /**
   * At run time, integers and booleans are Long, floats Double, strings String with a character for
   * each byte, and regular expressions {@link TextTest}. Null is undefined.
   */
  enum Scalar implements Shape {
    INTEGER,
    FLOAT,
    STRING,
    BOOLEAN,
    REGEX
  }

  /** A List at run time. */
  record Array(Shape item) implements Shape {}

  /** A Map with String keys at run time. */
  record Dictionary(Shape item) implements Shape {}

  /** An {@link Instance} at run time. */
  interface Structure extends Shape {
    /** The names of its fields, constants and functions. */
    Set<String> names();

    @Nullable Shape field(String name);

    @Nullable Long constant(String name);

    /**
     * The result of a function, if there is one of this signature.
     *
     * @param signature the name, then a letter for each argument, such as {@code imports(sr)}
     */
    @Nullable Scalar function(String signature);
  }
}
