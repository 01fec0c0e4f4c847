package dev.sigscan.internal.filetype;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Tells the type of content from its bytes, as ClamAV does. It is thread-safe. */
public final class TypeDetector {
  private final List<TypeRule> rules = new ArrayList<>();

  public TypeDetector(List<TypeRule> extraRules) {
    rules.addAll(extraRules);
    rules.add(TypeRule.of(0, "MZ", FileType.MSEXE));
    rules.add(TypeRule.of(0, "\177ELF", FileType.ELF));
  }

  public FileType detect(Content content) throws IOException {
    byte[] head = content.bytes(0, 1024);
    return rules.stream()
        .filter(rule -> rule.matches(head))
        .map(TypeRule::type)
        .findFirst()
        .orElse(FileType.BINARY_DATA);
  }

  /** The further types that the whole content is scanned as. */
  public Set<FileType> alsoIn(FileType detected, Content content) throws IOException {
    return Set.of();
  }
}
