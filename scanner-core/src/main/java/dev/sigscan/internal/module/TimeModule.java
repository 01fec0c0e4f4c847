package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import java.time.Instant;

/** YARA's {@code time} module, which tells the present time. */
final class TimeModule {
  static final Schema<Content> SCHEMA =
      new Schema<Content>()
          .define("now()", Shape.Scalar.INTEGER, (file, a) -> Instant.now().getEpochSecond());

  private TimeModule() {}
}
