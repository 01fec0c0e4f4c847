package dev.sigscan.daemon.internal.standin;

import dev.sigscan.daemon.internal.linux.FileStatus;
import dev.sigscan.daemon.internal.linux.NotRegularFileException;
import dev.sigscan.daemon.internal.linux.OpenFile;
import dev.sigscan.daemon.internal.linux.Pin;
import dev.sigscan.daemon.internal.linux.Rights;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a path as clamscan does: depth first, in the order of each folder. Every file is
 * opened at a real path that is checked afterwards, so a swapped link cannot lead the walk astray.
 */
final class ClamscanWalk {
  /** Why something is not scanned. */
  enum Skip {
    LINK,
    EXCLUDED,
    EMPTY,
    NAMED_SPECIAL_FILE,
    NAMED_MISSING,
    FILE_FAILED,
    FOLDER_FAILED
  }

  /** An open file, which the visitor closes. */
  record File(String name, Path real, OpenFile content) {}

  interface Visitor {
    void file(File file) throws IOException, InterruptedException;

    /** {@code failure} is null if nothing has failed. */
    void skipped(String name, Skip why, @Nullable IOException failure)
        throws IOException, InterruptedException;

    default void entered() {}
  }

  private record Entry(String name, Path real, FileStatus status) {}

  private final WalkRules rules;
  private final Visitor visitor;
  private final Deque<FileStatus> foldersAbove = new ArrayDeque<>();

  ClamscanWalk(WalkRules rules, Visitor visitor) {
    this.rules = rules;
    this.visitor = visitor;
  }

  void through(String word) throws IOException, InterruptedException {
    Entry root;
    try (Pin pin = Pin.of(ParsedFlags.toPath(word.endsWith("/") ? word + "." : word), false)) {
      root = new Entry(word.replaceFirst("(?<=.)/+$", ""), pin.location(), pin.status());
    } catch (IOException e) {
      visitor.skipped(word, Skip.NAMED_MISSING, e);
      return;
    }
    visit(root);
  }

  private void visit(Entry entry) throws IOException, InterruptedException {
    boolean named = foldersAbove.isEmpty();
    if (entry.status().isLink()) {
      follow(entry, named);
    } else if (!named
        && !rules.crossFileSystems()
        && entry.status().device() != foldersAbove.getLast().device()) {
      visitor.skipped(entry.name(), Skip.EXCLUDED, null);
    } else if (entry.status().isFolder()) {
      if (named || rules.depth() > 1) {
        enter(entry);
      }
    } else if (entry.status().isRegular()) {
      open(entry);
    } else if (named) {
      visitor.skipped(entry.name(), Skip.NAMED_SPECIAL_FILE, null);
    }
  }

  private void follow(Entry link, boolean named) throws IOException, InterruptedException {
    if (!rules.folderLinks().applies(named) && !rules.fileLinks().applies(named)) {
      visitor.skipped(link.name(), Skip.LINK, null);
      return;
    }
    Entry target;
    try (Pin pin = Pin.of(link.real(), true)) {
      target = new Entry(link.name(), pin.location(), pin.status());
    } catch (NoSuchFileException dangling) {
      return;
    } catch (IOException e) {
      visitor.skipped(link.name(), Skip.FILE_FAILED, e);
      return;
    }
    boolean isFolder = target.status().isFolder();
    if ((isFolder ? rules.folderLinks() : rules.fileLinks()).applies(named)
        && (isFolder || target.status().isRegular())) {
      visit(target);
    } else {
      visitor.skipped(link.name(), Skip.LINK, null);
    }
  }

  private void enter(Entry folder) throws IOException, InterruptedException {
    if (!rules.takesFolder().test(ParsedFlags.toWord(folder.real()))) {
      visitor.skipped(folder.name(), Skip.EXCLUDED, null);
      return;
    } else if (foldersAbove.size() >= rules.depth()
        || foldersAbove.stream().anyMatch(folder.status()::isSameFile)) {
      return;
    }
    List<Path> names = new ArrayList<>();
    try (Pin pin = pin(folder.real());
        DirectoryStream<Path> listing = Files.newDirectoryStream(pin.handle())) {
      listing.forEach(entry -> names.add(entry.getFileName()));
    } catch (IOException | DirectoryIteratorException e) {
      visitor.skipped(folder.name(), Skip.FOLDER_FAILED, null);
      return;
    }
    visitor.entered();
    foldersAbove.push(folder.status());
    for (Path name : names) {
      examine(
          (folder.name().equals("/") ? "" : folder.name()) + "/" + ParsedFlags.toWord(name),
          folder.real().resolve(name));
    }
    foldersAbove.pop();
  }

  private void examine(String name, Path real) throws IOException, InterruptedException {
    FileStatus status;
    try {
      status = FileStatus.of(real);
    } catch (NoSuchFileException gone) {
      return;
    } catch (IOException e) {
      visitor.skipped(name, Skip.FILE_FAILED, e);
      return;
    }
    visit(new Entry(name, real, status));
  }

  private void open(Entry file) throws IOException, InterruptedException {
    if (!rules.takesFile().test(ParsedFlags.toWord(file.real()))) {
      visitor.skipped(file.name(), Skip.EXCLUDED, null);
      return;
    } else if (file.status().size() == 0) {
      visitor.skipped(file.name(), Skip.EMPTY, null);
      return;
    }
    OpenFile content;
    try (Pin pin = pin(file.real())) {
      content = OpenFile.open(pin, Rights.OWN);
    } catch (NotRegularFileException kernelInterface) {
      visitor.skipped(file.name(), Skip.EXCLUDED, null);
      return;
    } catch (IOException e) {
      visitor.skipped(file.name(), Skip.FILE_FAILED, e);
      return;
    }
    visitor.file(new File(file.name(), file.real(), content));
  }

  private static Pin pin(Path real) throws IOException {
    Pin pin = Pin.of(real, false);
    try {
      if (pin.status().isLink() || !pin.location().equals(real)) {
        throw new IOException("it was moved or replaced during the scan");
      }
      return pin;
    } catch (IOException e) {
      pin.close();
      throw e;
    }
  }
}
