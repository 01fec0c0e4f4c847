package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.OpenFolder;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The hidden names that a file has for a moment, in its own folder, while it is quarantined or
 * restored.
 */
public record TemporaryNames(String id) {
  private static final Logger LOG = LoggerFactory.getLogger(TemporaryNames.class);

  public Path leaving() {
    return Path.of(".sigscan-leaving-" + id);
  }

  Path returning() {
    return Path.of(".sigscan-returning-" + id);
  }

  /** Gives whatever was moved aside its name back, or a visible one if that has been taken. */
  public void putBack(OpenFolder folder, Path name) throws IOException {
    Optional<FileStatus> aside = folder.find(leaving());
    if (aside.isEmpty()) {
      return;
    }
    if (folder.find(name).filter(aside.get()::isSameFile).isPresent()) {
      folder.remove(leaving());
    } else {
      renameBack(folder, name);
    }
    folder.sync();
  }

  private void renameBack(OpenFolder folder, Path name) throws IOException {
    try {
      folder.renameIfFree(leaving(), name);
    } catch (FileAlreadyExistsException e) {
      Path spare = Path.of("sigscan-recovered-" + id);
      folder.renameIfFree(leaving(), spare);
      LOG.warn(
          "{} has been made anew; the earlier file is now {}",
          SafeText.of(folder.location().resolve(name)),
          spare);
    }
  }
}
