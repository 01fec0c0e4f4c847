package dev.sigscan.internal.module;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The type of a value in a YARA module, known when a rule is parsed. */
public interface ValueType {
  /**
   * At run time, integers and booleans are Long, floats Double, strings String with a character for
   * each byte, and regular expressions {@link RegexArgument}. Null is undefined.
   */
  enum Scalar implements ValueType {
    INTEGER,
    FLOAT,
    STRING,
    BOOLEAN,
    REGEX
  }

  /** A List at run time. */
  record Array(ValueType item) implements ValueType {}

  /** A Map with String keys at run time. */
  record Dictionary(ValueType item) implements ValueType {}

  /** An {@link ModuleInstance} at run time. */
  interface Structure extends ValueType {
    /** The names of its fields, constants and functions. */
    Set<String> names();

    @Nullable ValueType field(String name);

    @Nullable Long constant(String name);

    /**
     * The result of a function, if there is one of this signature.
     *
     * @param signature the name, then a letter for each argument, such as {@code imports(sr)}
     */
    @Nullable Scalar function(String signature);
  }
}
