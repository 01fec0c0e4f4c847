package dev.sigscan.internal.module;

import java.io.IOException;

/** A regular expression, as a module's function receives it. */
@FunctionalInterface
public interface RegexArgument {
  boolean isFoundIn(String text) throws IOException;
}
