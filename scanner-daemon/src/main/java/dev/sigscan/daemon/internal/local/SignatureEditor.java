package dev.sigscan.daemon.internal.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Database;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.CurrentDatabase;
import dev.sigscan.signatures.SignatureEntry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the admins' changes, one at a time. Each is in service when it returns, or is undone. */
final class SignatureEditor {
  private static final Logger LOG = LoggerFactory.getLogger(SignatureEditor.class);

  /** A slip of the hand with fewer would have most large files reported, or quarantined. */
  private static final int LEAST_FIXED_BYTES = 4;

  private final CurrentDatabase database;
  private final SignatureListing listing;
  private final LocalSignatureFile patterns;
  private final LocalSignatureFile hashes;
  private final LocalSignatureFile ignored;
  private final LocalSignatureFile allowed;

  SignatureEditor(Path folder, CurrentDatabase database, SignatureListing listing) {
    this.database = database;
    this.listing = listing;
    this.patterns = new LocalSignatureFile(folder, "patterns.ndb");
    this.hashes = new LocalSignatureFile(folder, "hashes.hsb");
    this.ignored = new LocalSignatureFile(folder, "ignored.ign2");
    this.allowed = new LocalSignatureFile(folder, "allowed.sfp");
  }

  synchronized Map<String, ?> add(SignatureRequest request, Caller caller) throws IOException {
    String name = request.newName();
    if (Stream.of("text", "hex", "sha256").filter(request::has).count() != 1) {
      throw new IOException("give exactly one of 'text', 'hex' and 'sha256'");
    }
    boolean isHash = request.has("sha256");
    String line =
        isHash ? request.sha256() + ":" + request.size() + ":" + name : patternLine(name, request);
    if (listing.isIgnored(name)) {
      throw new IOException(name + " is ignored, so it would never match; see 'db ignore --undo'");
    }
    List<String> namesakes = new ArrayList<>(patterns.find(named(name)));
    namesakes.addAll(hashes.find(named(name)));
    if (!namesakes.isEmpty() && !namesakes.contains(line)) {
      throw new IOException(name + " has been added before; remove it, or choose another name");
    }
    return append(isHash ? hashes : patterns, line, "added " + name, caller);
  }

  synchronized Map<String, ?> remove(SignatureRequest request, Caller caller) throws IOException {
    String name = request.name();
    for (LocalSignatureFile file : List.of(patterns, hashes)) {
      List<String> lines = file.find(named(name));
      if (!lines.isEmpty()) {
        return delete(file, lines, "removed " + name, caller);
      }
    }
    throw new IOException(
        name + " was not added with 'db add'; 'db ignore' switches off any other signature");
  }

  synchronized Map<String, ?> ignore(SignatureRequest request, Caller caller) throws IOException {
    String name = request.storableName();
    List<String> lines = ignored.find(named(name).and(entry -> entry.hash().isEmpty()));
    if (request.flag("undo")) {
      if (lines.isEmpty()) {
        throw new IOException(name + " was not ignored with 'db ignore'");
      }
      return delete(ignored, lines, "stopped ignoring " + name, caller);
    } else if (lines.isEmpty() && !request.flag("force") && !listing.hasSignature(name)) {
      throw new IOException("no signature is named " + name + "; --force ignores it in advance");
    }
    // In the form File:Line:Name, a name is not taken for a comment or a byte-order mark.
    String line = Character.isLetterOrDigit(name.charAt(0)) ? name : "any:0:" + name;
    return append(ignored, line, "ignored " + name, caller);
  }

  synchronized Map<String, ?> allow(SignatureRequest request, Caller caller) throws IOException {
    String sha256 = request.sha256();
    List<String> lines = allowed.find(entry -> entry.hash().equals(Optional.of(sha256)));
    if (request.flag("undo")) {
      if (lines.isEmpty()) {
        throw new IOException(
            "no file with the SHA-256 " + sha256 + " was allowed with 'db allow'");
      }
      return delete(allowed, lines, "stopped allowing " + sha256, caller);
    }
    String start = sha256 + ":" + request.size() + ":";
    String line =
        lines.stream()
            .filter(old -> old.startsWith(start))
            .findAny()
            .orElse(start + request.label());
    return append(allowed, line, "allowed " + sha256, caller);
  }

  private String patternLine(String name, SignatureRequest request) throws IOException {
    String hex =
        request.has("hex")
            ? request.hex()
            : HexFormat.of().formatHex(request.text("text").getBytes(UTF_8));
    String line = name + ":0:*:" + hex;
    if (patterns.parse(line).fixedBytes().orElse(LEAST_FIXED_BYTES) < LEAST_FIXED_BYTES
        && !request.flag("force")) {
      throw new IOException(
          "a pattern with fewer than "
              + LEAST_FIXED_BYTES
              + " fixed bytes matches many harmless files; --force adds it anyway");
    }
    return line;
  }

  private static Predicate<SignatureEntry> named(String name) {
    return entry -> name.equals(entry.name());
  }

  /** At the end, because the watcher then rescans with the new line alone. */
  private Map<String, ?> append(LocalSignatureFile file, String line, String change, Caller caller)
      throws IOException {
    file.parse(line);
    List<String> before = file.read();
    if (before.contains(line)) {
      // The line may have been put there by hand, and not be loaded yet.
      return reply(false, "already " + change, reload());
    }
    return apply(
        file, before, Stream.concat(before.stream(), Stream.of(line)).toList(), change, caller);
  }

  private Map<String, ?> delete(
      LocalSignatureFile file, List<String> lines, String change, Caller caller)
      throws IOException {
    List<String> before = file.read();
    return apply(
        file,
        before,
        before.stream().filter(line -> !lines.contains(line)).toList(),
        change,
        caller);
  }

  private Map<String, ?> apply(
      LocalSignatureFile file,
      List<String> before,
      List<String> after,
      String change,
      Caller caller)
      throws IOException {
    Database loaded;
    try {
      file.write(after);
      loaded = reload();
    } catch (IOException e) {
      LOG.warn(
          "Not done for {}: {}: {}",
          caller.name(),
          SafeText.of(change),
          SafeText.of(String.valueOf(e.getMessage())));
      undo(file, before, e);
      throw new IOException("nothing was changed: " + e.getMessage(), e);
    }
    LOG.info("{} {}; database {}", caller.name(), SafeText.of(change), loaded.id());
    return reply(true, change, loaded);
  }

  private void undo(LocalSignatureFile file, List<String> before, IOException cause)
      throws IOException {
    try {
      if (file.read().equals(before)) {
        return;
      }
      file.write(before);
    } catch (IOException e) {
      throw new IOException(
          cause.getMessage() + "; and the change could not be undone: " + e.getMessage(), e);
    }
    // Clears the error from the status if the change was its cause; otherwise it stays there.
    database.reload().exceptionally(failure -> database.get()).join();
  }

  private Database reload() throws IOException {
    try {
      return database.reload().join().database();
    } catch (CompletionException e) {
      throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  private static Map<String, ?> reply(boolean changed, String message, Database loaded) {
    return new TreeMap<>(
        Map.of(
            "changed", changed, "message", message, "database", SignatureListing.summary(loaded)));
  }
}
