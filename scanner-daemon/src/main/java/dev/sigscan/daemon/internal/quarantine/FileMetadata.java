package dev.sigscan.daemon.internal.quarantine;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.linux.file.ExtendedAttributes;
import dev.sigscan.daemon.internal.linux.file.FileStatus;
import dev.sigscan.daemon.internal.linux.file.NewFile;
import dev.sigscan.daemon.internal.linux.file.PathDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a file has besides its name and content. Ids are unsigned, and the mode is in octal. */
record FileMetadata(
    long owner,
    long group,
    String mode,
    String accessed,
    String modified,
    Map<String, byte[]> attributes) {
  private static final int PERMISSIONS = 07777;
  private static final int SET_IDS = 06000;

  private interface Change {
    void apply() throws IOException;
  }

  static FileMetadata of(PathDescriptor file) throws IOException {
    FileStatus status = file.status();
    BasicFileAttributes times = Files.readAttributes(file.handle(), BasicFileAttributes.class);
    return new FileMetadata(
        Integer.toUnsignedLong(status.owner()),
        Integer.toUnsignedLong(status.group()),
        "%04o".formatted(status.mode() & PERMISSIONS),
        times.lastAccessTime().toInstant().toString(),
        times.lastModifiedTime().toInstant().toString(),
        ExtendedAttributes.of(file));
  }

  /** Returns what could not be set. The owner goes first, since a new one clears privileges. */
  List<String> applyTo(NewFile file) {
    List<String> unset = new ArrayList<>();
    attempt("owner", () -> file.setOwner((int) owner, NewFile.UNCHANGED), unset);
    attempt("group", () -> file.setOwner(NewFile.UNCHANGED, (int) group), unset);
    // A program must not come back set-id to the daemon's user.
    int bits = Integer.parseInt(mode, 8) & (unset.isEmpty() ? PERMISSIONS : ~SET_IDS);
    attempt("access control list", file::dropInheritedAcl, unset);
    // In reverse, "user." comes before the access control list, which may forbid writing it.
    new TreeMap<>(attributes)
        .descendingMap()
        .forEach(
            (name, value) ->
                attempt("attribute " + name, () -> file.setAttribute(name, value), unset));
    attempt("mode", () -> file.setMode(bits), unset);
    attempt("times", () -> file.setTimes(Instant.parse(accessed), Instant.parse(modified)), unset);
    return unset;
  }

  private static void attempt(String what, Change change, List<String> unset) {
    try {
      change.apply();
    } catch (IOException e) {
      unset.add(what + " not restored: " + Problem.of(e).message());
    }
  }
}
