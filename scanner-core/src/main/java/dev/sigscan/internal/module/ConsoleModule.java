package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import java.util.List;

/** The {@code console} module. A daemon has no console, so each call is true and prints nothing. */
final class ConsoleModule {
  static final ModuleSchema<Content> SCHEMA = new ModuleSchema<>();

  static {
    for (String signature :
        List.of(
            "log(s)", "log(ss)", "log(i)", "log(si)", "log(f)", "log(sf)", "hex(i)", "hex(si)")) {
      SCHEMA.define(signature, ValueType.Scalar.INTEGER, (file, a) -> true);
    }
  }

  private ConsoleModule() {}
}
