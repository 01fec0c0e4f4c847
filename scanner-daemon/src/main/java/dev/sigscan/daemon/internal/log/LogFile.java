package dev.sigscan.daemon.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.linux.Account;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.AppendOnlyFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** A file that lines are appended to, and that can be opened anew after logrotate has moved it. */
final class LogFile {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd_HHmmss", Locale.ROOT);
  private static final int MODE = 0640;

  private final Path path;
  private final OptionalLong rotateAt;
  private OutputStream out;
  private long size;

  /** A new file is given to {@code owner}, who must be able to open it again. */
  LogFile(Path path, OptionalLong rotateAt, Optional<Account> owner) throws IOException {
    this.path = path;
    this.rotateAt = rotateAt;
    out = AppendOnlyFile.open(path, MODE, owner);
    size = Files.size(path);
  }

  synchronized void append(String text) throws IOException {
    if (rotateAt.isPresent() && size > rotateAt.getAsLong()) {
      rotate();
    }
    byte[] bytes = text.getBytes(UTF_8);
    out.write(bytes);
    size += bytes.length;
  }

  /** If this fails, the lines still go to the old file. */
  synchronized void reopen() throws IOException {
    OutputStream old = out;
    out = AppendOnlyFile.open(path, MODE, Optional.empty());
    old.close();
    size = Files.size(path);
  }

  private void rotate() {
    size = 0;
    try {
      if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
        String stamp = STAMP.format(LocalDateTime.now(ZoneId.systemDefault()));
        Files.move(path, RawPaths.of(RawPaths.text(path) + "." + stamp));
        reopen();
      }
    } catch (IOException notAllowed) {
      // A log that grows too large is better than lost lines.
    }
  }
}
