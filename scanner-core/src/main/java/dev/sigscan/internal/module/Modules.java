package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.Executable;
import dev.sigscan.internal.filetype.FileType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The modules that rules can import. Each is set up when it is first named. */
public final class Modules {
  private Modules() {}

  /** Null if there is no such module. */
  public static Shape.@Nullable Structure shape(String name) {
    return switch (name) {
      case "math" -> MathModule.SCHEMA;
      case "hash" -> HashModule.SCHEMA;
      case "time" -> TimeModule.SCHEMA;
      case "console" -> ConsoleModule.SCHEMA;
      default -> null;
    };
  }

  /** The values of a module that has a {@link #shape}. Nothing is read until one is asked for. */
  public static Instance open(String name, Content content) {
    return switch (name) {
      case "math" -> MathModule.SCHEMA.open(new Ranges(content));
      case "hash" -> HashModule.SCHEMA.open(new Ranges(content));
      case "time" -> TimeModule.SCHEMA.open(content);
      case "console" -> ConsoleModule.SCHEMA.open(content);
      default -> throw new IllegalArgumentException("no module " + name);
    };
  }

  /** The value of the {@code entrypoint} keyword; null unless the content is a PE or ELF file. */
  public static @Nullable Long entryPoint(Content content) throws IOException {
    Executable program = Executable.parse(FileType.MSEXE, content);
    if (program == null) {
      program = Executable.parse(FileType.ELF, content);
    }
    return program == null ? null : program.entryOffset();
  }
}
