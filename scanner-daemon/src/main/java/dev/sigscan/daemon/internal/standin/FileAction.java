package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.NewFile;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import dev.sigscan.daemon.internal.quarantine.FileChangedException;
import dev.sigscan.daemon.internal.quarantine.TemporaryNames;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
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

  private enum Kind {
    MOVE("move", "moved"),
    COPY("copy", "copied"),
    REMOVE("remove", "removed");

    private final String verb;
    private final String participle;

    Kind(String verb, String participle) {
      this.verb = verb;
      this.participle = participle;
    }
  }

  private final Kind kind;
  private final Optional<Path> target;
  private final Map<String, Integer> nextNumbers = new HashMap<>();

  private FileAction(Kind kind, Optional<Path> target) {
    this.kind = kind;
    this.target = target;
  }

  static Optional<FileAction> of(ParsedFlags arguments) throws UsageException {
    for (Kind kind : List.of(Kind.MOVE, Kind.COPY)) {
      Optional<String> folder = arguments.value(kind.verb);
      if (folder.isPresent()) {
        return Optional.of(new FileAction(kind, Optional.of(writableFolder(folder.get()))));
      }
    }
    return arguments.has("remove")
        ? Optional.of(new FileAction(Kind.REMOVE, Optional.empty()))
        : Optional.empty();
  }

  private static Path writableFolder(String word) throws UsageException {
    try (PathDescriptor pathFd = PathDescriptor.of(ParsedFlags.toPath(word), true)) {
      String real = ParsedFlags.toWord(pathFd.location());
      if (!pathFd.status().isFolder()) {
        throw new UsageException("ERROR: '" + real + "' doesn't exist or is not a directory");
      } else if (!Files.isWritable(pathFd.handle())) {
        throw setUpFault(
            "Failed to create quarantine lock file in " + real + ": Permission denied");
      }
      return pathFd.location();
    } catch (IOException e) {
      throw setUpFault("Failed to get realpath of " + word);
    }
  }

  private static UsageException setUpFault(String fault) {
    return new UsageException(List.of("action_setup: " + fault), List.of());
  }

  boolean isInto(Path folder) {
    return target.filter(folder::equals).isPresent();
  }

  /**
   * Acts on an infected file, and says how it went.
   *
   * @return if it failed, what the file was not: "removed", "moved" or "copied"
   */
  Optional<String> apply(ClamscanWalk.OpenedEntry file, ScanPrinter out) throws IOException {
    String title = ParsedFlags.shown(file.name());
    String quoted = "'" + title + "'" + realPathNote(file);
    String outcome = "Removed.";
    try {
      if (target.isPresent()) {
        outcome =
            kind.participle
                + " to '"
                + SafeText.of(target.get().resolve(transfer(file, target.get())))
                + "'";
      } else {
        remove(file);
      }
    } catch (NotRemovableException e) {
      out.say(
          "traverse_unlink: Failed to create private unlink directory for '"
              + SafeText.of(file.real())
              + "': "
              + e.getMessage());
      out.error(
          kind == Kind.REMOVE
              ? "Can't remove file " + quoted
              : "Can't unlink " + quoted + " after copy: " + e.getMessage());
      return Optional.of(kind.participle);
    } catch (IOException e) {
      out.error("Can't " + kind.verb + " file " + quoted + ": " + Errno.text(e));
      return Optional.of(kind.participle);
    }
    out.say(title + realPathNote(file) + ": " + outcome);
    return Optional.empty();
  }

  /** With an action, the originals word a file that cannot be opened in this way. */
  static void tellUnopened(String word, ScanPrinter out) throws IOException {
    out.say(
        "traverse_to: Failed open " + ParsedFlags.shown(word.substring(word.lastIndexOf('/') + 1)));
    out.warn(
        "Can't open file "
            + ParsedFlags.shown(word)
            + " for safe quarantine action: Can't open file or directory");
  }

  private static String realPathNote(ClamscanWalk.OpenedEntry file) {
    return ParsedFlags.toWord(file.real()).equals(file.name())
        ? ""
        : " (real path: '" + SafeText.of(file.real()) + "')";
  }

  /** Returns the new file's name. */
  private Path transfer(ClamscanWalk.OpenedEntry file, Path into) throws IOException {
    String name = ParsedFlags.toWord(Objects.requireNonNull(file.real().getFileName()));
    try (OpenFolder folder = OpenFolder.openExactly(into)) {
      while (true) {
        int number = nextNumbers.merge(name, 1, Integer::sum) - 1;
        Path free =
            ParsedFlags.toPath(
                number == 0
                    ? name
                    : name.substring(0, Math.min(name.length(), LONGEST_NAME))
                        + String.format(Locale.ROOT, ".%03d", number));
        if (transferIfFree(file, folder, free)) {
          return free;
        }
      }
    }
  }

  private boolean transferIfFree(ClamscanWalk.OpenedEntry file, OpenFolder folder, Path name)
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
      if (kind == Kind.MOVE) {
        keepMetadata(file.content().status(), copy);
        copy.sync();
        folder.sync();
        remove(file);
      }
      return true;
    } catch (NotRemovableException e) {
      // The original leaves its copy too.
      throw e;
    } catch (IOException e) {
      folder.remove(name);
      throw e;
    }
  }

  /** Where the original would link rather than copy, less the set-id bits. */
  private static void keepMetadata(FileStatus original, NewFile copy) throws IOException {
    if (copy.status().device() != original.device()) {
      return;
    }
    Instant modified = Instant.EPOCH.plusNanos(original.modifiedNanos());
    try {
      copy.setOwner(original.owner(), original.group());
      copy.setMode(original.mode() & PERMISSIONS);
      copy.setTimes(modified, modified);
    } catch (AccessDeniedException notRoot) {
      // The copy then stays this user's, and private.
    }
  }

  /** Linux cannot unlink a name only if it is a given file, so it is moved aside and checked. */
  private static void remove(ClamscanWalk.OpenedEntry file) throws IOException {
    Path name = Objects.requireNonNull(file.real().getFileName());
    TemporaryNames names = new TemporaryNames(UUID.randomUUID().toString());
    FileStatus scanned = file.content().status();
    try (OpenFolder folder =
        OpenFolder.openExactly(Objects.requireNonNull(file.real().getParent()))) {
      if (folder.find(name).filter(scanned::looksUnchanged).isEmpty()) {
        throw new FileChangedException();
      }
      try {
        folder.rename(name, names.leaving());
      } catch (IOException e) {
        throw new NotRemovableException(e);
      }
      if (folder.find(names.leaving()).filter(scanned::looksUnchanged).isEmpty()) {
        names.putBack(folder, name);
        throw new FileChangedException();
      }
      folder.remove(names.leaving());
    }
  }

  /** The file is the one that was scanned, but its folder does not let go of it. */
  private static final class NotRemovableException extends IOException {
    private static final long serialVersionUID = 1;

    NotRemovableException(IOException cause) {
      super(Errno.text(cause), cause);
    }
  }
}
