package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import java.time.Instant;

/** YARA's {@code time} module, which tells the present time. */
final class TimeModule {
  static final ModuleSchema<Content> SCHEMA =
      new ModuleSchema<Content>()
          .define("now()", ValueType.Scalar.INTEGER, (file, a) -> Instant.now().getEpochSecond());

  private TimeModule() {}
}
