package dev.sigscan.daemon.internal.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Database;
import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.service.AdminOperation;
import dev.sigscan.daemon.internal.service.CurrentDatabase;
import dev.sigscan.internal.load.Catalog;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.scan.Internals;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.MemberRule;
import dev.sigscan.internal.signature.Signature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists and shows signatures. It reads their files, since a loaded database keeps no text. */
final class Listing {
  private final Path localFolder;
  private final CurrentDatabase database;
  private final LoadOptions options;

  Listing(Path localFolder, CurrentDatabase database, LoadOptions options) {
    this.localFolder = localFolder;
    this.database = database;
    this.options = options;
  }

  Map<String, ?> list(Arguments arguments, AdminOperation.Items items) throws IOException {
    String part = arguments.has("name") ? arguments.name().toLowerCase(Locale.ROOT) : "";
    List<Path> sources =
        arguments.flag("local")
            ? database.sources().stream().filter(localFolder::equals).toList()
            : database.sources();
    return done(
        send(sources, name -> name.toLowerCase(Locale.ROOT).contains(part), this::brief, items));
  }

  Map<String, ?> show(Arguments arguments, AdminOperation.Items items) throws IOException {
    String name = arguments.name();
    long count = send(database.sources(), name::equals, this::full, items);
    if (count == 0) {
      throw new IOException(
          "no signature is named " + name + "; 'db list TEXT' searches the names");
    }
    return done(count);
  }

  boolean hasSignature(String name) throws IOException {
    AtomicBoolean found = new AtomicBoolean();
    read(database.sources(), entry -> found.compareAndSet(false, name.equals(entry.name())));
    return found.get();
  }

  boolean isIgnored(String name) {
    return Internals.loaded(database.get().database()).index().ignored().contains(name);
  }

  /** The name of a signature or list entry; null for what only supports other signatures. */
  static @Nullable String nameOf(Signature entry) {
    if (entry instanceof Signature.Ignore ignore) {
      return ignore.name();
    }
    return entry instanceof HashSignature hash
        ? hash.name()
        : new Catalog.Entry(entry, "", 0, "").name();
  }

  static Map<String, ?> summary(Database database) {
    return new TreeMap<>(Map.of("id", database.id(), "signatures", database.signatureCount()));
  }

  private Map<String, ?> done(long count) {
    return new TreeMap<>(Map.of("count", count, "database", summary(database.get().database())));
  }

  private long send(
      List<Path> sources,
      Predicate<String> wanted,
      BiFunction<String, Catalog.Entry, Map<String, ?>> fields,
      AdminOperation.Items items)
      throws IOException {
    AtomicLong count = new AtomicLong();
    read(
        sources,
        entry -> {
          String name = nameOf(entry.signature());
          if (name != null && wanted.test(name)) {
            count.incrementAndGet();
            try {
              items.send("entry", fields.apply(name, entry));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        });
    return count.get();
  }

  private void read(List<Path> sources, Consumer<Catalog.Entry> entries) throws IOException {
    try {
      Catalog.read(sources, options, entries);
    } catch (UncheckedIOException e) {
      throw new IOException("the client has stopped reading", e);
    } catch (FileSystemException e) {
      throw new IOException(e.getFile() + ": " + ScanProblem.of(e).message(), e);
    }
  }

  private Map<String, Object> brief(String name, Catalog.Entry entry) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    fields.put("kind", kind(entry.signature()));
    fields.put("file", entry.file());
    fields.put("line", entry.line());
    fields.put("ignored", entry.name() != null && isIgnored(name));
    if (entry.signature() instanceof HashSignature hash) {
      fields.put("hash", HexFormat.of().formatHex(hash.digest()));
    }
    return fields;
  }

  private Map<String, Object> full(String name, Catalog.Entry entry) {
    Map<String, Object> fields = brief(name, entry);
    fields.put("meaning", Meaning.of(entry.signature()));
    fields.put("text", decoded(entry.text()));
    return fields;
  }

  private static String kind(Signature entry) {
    if (entry instanceof HashSignature hash) {
      return hash.kind() == HashSignature.Kind.ALLOWED_FILE ? "allow" : "hash";
    } else if (entry instanceof Signature.Ignore) {
      return "ignore";
    }
    return entry instanceof MemberRule ? "member" : "pattern";
  }

  /** Lines are read a byte to a character, so UTF-8 in them is still encoded. */
  private static String decoded(String text) {
    String utf8 = new String(text.getBytes(ISO_8859_1), UTF_8);
    return new String(utf8.getBytes(UTF_8), ISO_8859_1).equals(text) ? utf8 : text;
  }
}
