package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.FileStatus;
import dev.sigscan.daemon.internal.linux.Folder;
import dev.sigscan.daemon.internal.linux.NewFile;
import dev.sigscan.daemon.internal.quarantine.FileChangedException;
import dev.sigscan.daemon.internal.quarantine.PrivateNames;
import dev.sigscan.internal.report.ScanProblem;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;

/**
 * {@code --move}, {@code --copy} or {@code --remove}. What is copied is the open file that was
 * scanned, a name is removed only if it still is that file's, and nothing is overwritten.
 */
final class FileAction {
  private static final int PERMISSIONS = 0777;
  private static final int LONGEST_NAME = 240;

  private final String participle;
  private final String spelling;
  private final Optional<Path> target;
  private final Map<String, Integer> nextNumbers = new HashMap<>();

  private FileAction(String participle, String spelling, Optional<Path> target) {
    this.participle = participle;
    this.spelling = spelling;
    this.target = target;
  }

  static Optional<FileAction> of(ParsedFlags arguments) throws UsageException {
    Optional<String> folder = arguments.value("move").or(() -> arguments.value("copy"));
    if (folder.isEmpty()) {
      return arguments.has("remove")
          ? Optional.of(new FileAction("removed", "", Optional.empty()))
          : Optional.empty();
    }
    try (Folder open = Folder.open(ParsedFlags.toPath(folder.get()))) {
      String participle = arguments.value("move").isPresent() ? "moved" : "copied";
      return Optional.of(
          new FileAction(
              participle, ParsedFlags.toWord(open.location()), Optional.of(open.location())));
    } catch (IOException e) {
      throw new UsageException(
          "ERROR: --move or --copy: "
              + ParsedFlags.shown(folder.get())
              + ": "
              + ScanProblem.of(e).message());
    }
  }

  String participle() {
    return participle;
  }

  /** Acts on an infected file, and says how it went. */
  void apply(ClamscanWalk.File file, Transcript out, Summary summary) throws IOException {
    String real = ParsedFlags.toWord(file.real());
    String name = ParsedFlags.shown(file.name());
    String line;
    try {
      line =
          target.isEmpty()
              ? name + ": " + remove(file)
              : name
                  + (real.equals(file.name())
                      ? ""
                      : " (real path: '" + ParsedFlags.shown(real) + "')")
                  + ": "
                  + participle
                  + " to '"
                  + ParsedFlags.shown(spelling + "/" + transfer(file, target.get()))
                  + "'";
    } catch (IOException e) {
      summary.failedActions++;
      out.error(name + ": not " + participle + ": " + SafeText.of(ScanProblem.of(e).message()));
      return;
    }
    out.say(line);
  }

  /** Returns the new file's name. */
  private String transfer(ClamscanWalk.File file, Path into) throws IOException {
    String name = ParsedFlags.toWord(Objects.requireNonNull(file.real().getFileName()));
    try (Folder folder = Folder.openExactly(into)) {
      while (true) {
        int number = nextNumbers.merge(name, 1, Integer::sum) - 1;
        String free =
            number == 0
                ? name
                : name.substring(0, Math.min(name.length(), LONGEST_NAME))
                    + String.format(Locale.ROOT, ".%03d", number);
        if (transferIfFree(file, folder, ParsedFlags.toPath(free))) {
          return free;
        }
      }
    }
  }

  private boolean transferIfFree(ClamscanWalk.File file, Folder folder, Path name)
      throws IOException {
    NewFile copy;
    try {
      copy = folder.create(name);
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
    try (copy) {
      try (OutputStream out = copy.content()) {
        Channels.newInputStream(file.content().channel().position(0)).transferTo(out);
      }
      if (participle.equals("moved")) {
        keepMetadata(file.content().status(), copy);
        copy.sync();
        folder.sync();
        remove(file);
      }
      return true;
    } catch (IOException e) {
      folder.remove(name);
      throw e;
    }
  }

  /** As a rename would, less the set-id bits. */
  private static void keepMetadata(FileStatus original, NewFile copy) throws IOException {
    Instant modified = Instant.EPOCH.plusNanos(original.modifiedNanos());
    try {
      copy.setTimes(modified, modified);
      copy.setMode(original.mode() & PERMISSIONS);
      copy.setOwner(original.owner(), original.group());
    } catch (AccessDeniedException notRoot) {
      // The copy then stays this user's.
    }
  }

  /** Linux cannot unlink a name only if it is a given file, so it is moved aside and checked. */
  private static String remove(ClamscanWalk.File file) throws IOException {
    Path name = Objects.requireNonNull(file.real().getFileName());
    PrivateNames names = new PrivateNames(UUID.randomUUID().toString());
    FileStatus scanned = file.content().status();
    try (Folder folder = Folder.openExactly(Objects.requireNonNull(file.real().getParent()))) {
      if (folder.find(name).filter(scanned::looksUnchanged).isEmpty()) {
        throw new FileChangedException();
      }
      folder.rename(name, names.leaving());
      if (folder.find(names.leaving()).filter(scanned::looksUnchanged).isEmpty()) {
        names.putBack(folder, name);
        throw new FileChangedException();
      }
      folder.remove(names.leaving());
    }
    return "Removed.";
  }
}
