package dev.sigscan.daemon.internal.update;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.files.DurableFiles;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.service.CurrentDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The bundles in the state folder, for one thread at a time. Renaming the link commits a change,
 * and {@link #tidy} tells from the link alone what is left over.
 */
final class BundleStore {
  /** The name carries the version of the layout. */
  private static final String FOLDER = "bundles-v1";

  private static final String MANIFEST = "MANIFEST";
  private static final String REJECTED = "rejected";
  private static final String NUMBER = "[1-9]\\d{0,14}";
  private static final Pattern TARGET = Pattern.compile(FOLDER + "/(" + NUMBER + ")");

  private final Path state;
  private final Path home;
  private final Path link;
  private final InstallStep.Listener steps;

  BundleStore(Path state, InstallStep.Listener steps) {
    this.state = state;
    this.home = state.resolve(FOLDER);
    this.link = state.resolve(CurrentDatabase.BUNDLE);
    this.steps = steps;
  }

  /** The installed version, or 0. */
  long current() throws IOException {
    if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
      return 0;
    }
    Matcher target =
        TARGET.matcher(Files.isSymbolicLink(link) ? Files.readSymbolicLink(link).toString() : "");
    if (!target.matches() || !Files.isDirectory(link)) {
      throw new IOException(
          RawPaths.text(link)
              + " is not a link to a version in "
              + FOLDER
              + "; remove it and install the bundle again");
    }
    return Long.parseLong(target.group(1));
  }

  /** The version that a rollback returns to, or 0. */
  long previous() throws IOException {
    long current = current();
    return names().stream()
        .filter(name -> name.matches(NUMBER))
        .mapToLong(Long::parseLong)
        .filter(version -> version < current)
        .max()
        .orElse(0);
  }

  /** The highest version that was rolled back, or 0. */
  long rejected() throws IOException {
    Path file = home.resolve(REJECTED);
    String text = Files.exists(file) ? Files.readString(file, ISO_8859_1).strip() : "0";
    if (!text.matches("\\d{1,15}")) {
      throw new IOException(RawPaths.text(file) + " is damaged: it must hold one version number");
    }
    return Long.parseLong(text);
  }

  boolean isInstalled(BundleManifest manifest) throws IOException {
    return manifest.version() == current()
        && Files.readString(link.resolve(MANIFEST)).equals(manifest.text());
  }

  /** Writes the members where nothing loads them, and returns their folder. */
  Path stage(BundleManifest manifest, InputStream members) throws IOException {
    Path staged = Files.createDirectory(Files.createDirectories(home).resolve("staged"));
    for (BundleFile member : manifest.members()) {
      Path file = staged.resolve(member.name());
      Files.createDirectories(file.getParent());
      try (OutputStream out = Files.newOutputStream(file)) {
        member.copyChecked(members, out);
      }
      steps.reached(InstallStep.FILE_WRITTEN);
    }
    Files.writeString(staged.resolve(MANIFEST), manifest.text());
    DurableFiles.syncTree(staged);
    steps.reached(InstallStep.STAGED);
    return staged;
  }

  void place(Path staged, long version) throws IOException {
    Files.move(staged, home.resolve(Long.toString(version)), StandardCopyOption.ATOMIC_MOVE);
    DurableFiles.sync(home);
    steps.reached(InstallStep.PLACED);
  }

  /** Makes a placed version the installed one; 0 for none. */
  void link(long version) throws IOException {
    if (version == 0) {
      Files.deleteIfExists(link);
    } else {
      Path next = home.resolve("link.new");
      Files.deleteIfExists(next);
      Files.createSymbolicLink(next, Path.of(FOLDER, Long.toString(version)));
      steps.reached(InstallStep.LINK_PREPARED);
      Files.move(next, link, StandardCopyOption.ATOMIC_MOVE);
    }
    DurableFiles.sync(state);
    steps.reached(InstallStep.LINKED);
  }

  void reject(long version) throws IOException {
    Path next =
        Files.writeString(home.resolve(REJECTED + ".new"), Math.max(version, rejected()) + "\n");
    DurableFiles.sync(next);
    steps.reached(InstallStep.REJECTION_WRITTEN);
    Files.move(next, home.resolve(REJECTED), StandardCopyOption.ATOMIC_MOVE);
    DurableFiles.sync(home);
    steps.reached(InstallStep.REJECTED);
  }

  /** Removes all but the installed version, the one before it and the record of rollbacks. */
  void tidy() throws IOException {
    List<String> kept = List.of(Long.toString(current()), Long.toString(previous()), REJECTED);
    for (String name : names()) {
      if (!kept.contains(name)) {
        DurableFiles.deleteTree(home.resolve(name));
      }
    }
  }

  private List<String> names() throws IOException {
    if (!Files.exists(home)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(home)) {
      return entries.map(entry -> entry.getFileName().toString()).toList();
    }
  }
}
