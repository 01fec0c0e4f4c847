package dev.sigscan.internal.match;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.index.HashTable;
import dev.sigscan.internal.signature.HashAlgorithm;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Digests a content, but only with the algorithms that have a signature of its size. */
final class HashMatcher {
  private final Map<HashAlgorithm, HashTable> tables;
  private final Window window;

  HashMatcher(Map<HashAlgorithm, HashTable> tables, Window window) {
    this.tables = tables;
    this.window = window;
  }

  void match(Content content, Consumer<Match> matches) throws IOException {
    long size = content.size();
    Map<HashTable, MessageDigest> digests = new LinkedHashMap<>();
    tables.forEach(
        (algorithm, table) -> {
          if (table.wants(size)) {
            digests.put(table, algorithm.newDigest());
          }
        });
    int chunk = window.chunkFor(0);
    for (long start = 0; start < size && !digests.isEmpty(); start += chunk) {
      window.load(content, start, chunk, 0);
      for (MessageDigest digest : digests.values()) {
        digest.update(window.bytes, window.from, window.to - window.from);
      }
    }
    digests.forEach(
        (table, digest) -> {
          for (String name : table.find(digest.digest(), size)) {
            matches.accept(new Match(name, List.of(new Span(0, size)), 1));
          }
        });
  }
}
