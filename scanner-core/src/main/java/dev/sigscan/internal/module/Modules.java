package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.ElfImage;
import dev.sigscan.internal.executable.PeImage;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The modules that rules can import. Each is set up when it is first named. */
public final class Modules {
  private static final int I386 = 0x14c;
  private static final int AMD64 = 0x8664;

  private Modules() {}

  /** Null if there is no such module. */
  public static Shape.@Nullable Structure shape(String name) {
    return switch (name) {
      case "pe" -> PeModule.SCHEMA;
      case "elf" -> ElfModule.SCHEMA;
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
      case "pe" -> PeModule.SCHEMA.openLazily(() -> PeImage.parse(content));
      case "elf" -> ElfModule.SCHEMA.openLazily(() -> ElfImage.parse(content));
      case "math" -> MathModule.SCHEMA.open(new Ranges(content));
      case "hash" -> HashModule.SCHEMA.open(new Ranges(content));
      case "time" -> TimeModule.SCHEMA.open(content);
      case "console" -> ConsoleModule.SCHEMA.open(content);
      default -> throw new IllegalArgumentException("no module " + name);
    };
  }

  /**
   * The value of the {@code entrypoint} keyword; null unless the content is an x86 PE or an ELF
   * file.
   */
  public static @Nullable Long entryPoint(Content content) throws IOException {
    PeImage pe = PeImage.parse(content);
    if (pe != null) {
      int machine = pe.coff().u16(4);
      return machine == I386 || machine == AMD64 ? pe.uncheckedEntryOffset() : null;
    }
    ElfImage elf = ElfImage.parse(content);
    return elf == null ? null : Objects.requireNonNullElse(elf.entryOffset(), 0L);
  }
}
