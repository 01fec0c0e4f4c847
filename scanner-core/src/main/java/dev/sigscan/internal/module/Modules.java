package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.ElfImage;
import dev.sigscan.internal.executable.PeImage;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The list of the modules that YARA rules can import. Each is set up when it is first named. */
public final class Modules {
  private static final int I386 = 0x14c;
  private static final int AMD64 = 0x8664;

  private Modules() {}

  /** A module's members, and how to get what they read from the scanned content. */
  private record Definition<T>(Schema<T> schema, Schema.Getter<Content, T> source) {
    Instance open(Content content) {
      return schema.openLazily(() -> source.get(content));
    }
  }

  private static @Nullable Definition<?> named(String name) {
    return switch (name) {
      case "pe" -> new Definition<>(PeModule.SCHEMA, PeImage::parse);
      case "elf" -> new Definition<>(ElfModule.SCHEMA, ElfImage::parse);
      case "math" -> new Definition<>(MathModule.SCHEMA, Ranges::new);
      case "hash" -> new Definition<>(HashModule.SCHEMA, Ranges::new);
      case "time" -> new Definition<>(TimeModule.SCHEMA, content -> content);
      case "console" -> new Definition<>(ConsoleModule.SCHEMA, content -> content);
      default -> null;
    };
  }

  /** Null if there is no such module. */
  public static Shape.@Nullable Structure shape(String name) {
    Definition<?> module = named(name);
    return module == null ? null : module.schema();
  }

  /** The values of a module that has a {@link #shape}. Nothing is read until one is asked for. */
  public static Instance open(String name, Content content) {
    return Objects.requireNonNull(named(name), name).open(content);
  }

  /**
   * The value of the {@code entrypoint} keyword; null unless the content is an x86 PE or an ELF
   * file.
   */
  public static @Nullable Long entryPoint(Content content) throws IOException {
    PeImage pe = PeImage.parse(content);
    if (pe != null) {
      int machine = pe.headers().machine();
      return machine == I386 || machine == AMD64 ? pe.uncheckedEntryOffset() : null;
    }
    ElfImage elf = ElfImage.parse(content);
    return elf == null ? null : Objects.requireNonNullElse(elf.entryOffset(), 0L);
  }
}
