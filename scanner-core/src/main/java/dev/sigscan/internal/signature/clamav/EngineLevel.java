package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.List;

/** ClamAV's functionality levels, by which a signature names the engines that it is meant for. */
final class EngineLevel {
  /** The level of ClamAV 1.4.6, whose results we follow. */
  static final int CURRENT = 216;

  static final String OTHER_ENGINE = "for another engine version";

  private EngineLevel() {}

  /** Tests the optional least and greatest level that end a line, from field {@code first} on. */
  static boolean admits(List<LineField> fields, int first) throws SyntaxException {
    return level(fields, first) <= CURRENT && level(fields, first + 1) >= CURRENT;
  }

  private static long level(List<LineField> fields, int index) throws SyntaxException {
    return index < fields.size() && !fields.get(index).isEmpty()
        ? fields.get(index).number("the engine level")
        : CURRENT;
  }
}
