package dev.sigscan.internal.match;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.executable.PortableExecutable;
import dev.sigscan.internal.executable.Section;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.index.HashTable;
import dev.sigscan.internal.index.Index;
import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Digests a content and its parts, but only with the algorithms that have a signature of that size.
 */
final class HashMatcher {
  /**
   * Sections may overlap, so a small file could otherwise have itself digested thousands of times.
   */
  private static final int MAX_SECTION_PASSES = 96;

  private final Index index;
  private final Window window;

  HashMatcher(Index index, Window window) {
    this.index = index;
    this.window = window;
  }

  boolean isAllowed(Content content) throws IOException {
    return !find(HashSignature.Kind.ALLOWED_FILE, content).isEmpty();
  }

  void match(Subject subject, Results results) throws IOException {
    Content content = subject.content();
    Span whole = new Span(0, content.size());
    if ((subject.targets() & Target.ANY.bit()) != 0) {
      report(find(HashSignature.Kind.FILE, content), whole, results);
    }
    if (!index.hashes(HashSignature.Kind.PE_SECTION).isEmpty()
        && subject.executable() instanceof PortableExecutable pe) {
      for (Section section :
          pe.sections().subList(0, Math.min(pe.sections().size(), MAX_SECTION_PASSES))) {
        Span span = new Span(section.offset(), section.offset() + section.size());
        if (span.length() > 0 && span.to() <= content.size()) {
          report(
              find(HashSignature.Kind.PE_SECTION, content.slice(span.from(), span.length())),
              span,
              results);
        }
      }
    }
    if (!index.hashes(HashSignature.Kind.PE_IMPORTS).isEmpty()
        && subject.executable() instanceof PortableExecutable pe) {
      byte[] imports = pe.importHashInput();
      if (imports != null) {
        report(find(HashSignature.Kind.PE_IMPORTS, Content.of(imports)), whole, results);
      }
    }
  }

  private void report(List<String> names, Span span, Results results) {
    for (String name : names) {
      if (!index.ignored().contains(name)) {
        results.matched(Match.once(name, span));
      }
    }
  }

  private List<String> find(HashSignature.Kind kind, Content content) throws IOException {
    long size = content.size();
    Map<HashAlgorithm, MessageDigest> digests = new EnumMap<>(HashAlgorithm.class);
    for (HashTable table : index.hashes(kind)) {
      if (table.wants(size)) {
        digests.computeIfAbsent(table.algorithm(), HashAlgorithm::newDigest);
      }
    }
    int chunk = window.chunkFor(0);
    for (long start = 0; start < size && !digests.isEmpty(); start += chunk) {
      window.load(content, start, chunk, 0);
      for (MessageDigest digest : digests.values()) {
        digest.update(window.bytes, window.from, window.to - window.from);
      }
    }
    List<String> names = new ArrayList<>(0);
    digests.forEach(
        (algorithm, digest) -> {
          byte[] value = digest.digest();
          for (HashTable table : index.hashes(kind)) {
            names.addAll(table.algorithm() == algorithm ? table.find(value, size) : List.of());
          }
        });
    return names;
  }
}
