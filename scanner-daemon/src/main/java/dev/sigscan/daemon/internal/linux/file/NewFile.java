package dev.sigscan.daemon.internal.linux.file;

import dev.sigscan.daemon.internal.linux.FileCalls;
import dev.sigscan.daemon.internal.linux.LibC;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;

/** A file that this process has just created. Everything goes by descriptor, nothing by name. */
public final class NewFile implements Closeable {
  /** For an id that {@link #setOwner} is to leave alone. */
  public static final int UNCHANGED = -1;

  private final int descriptor;
  private final Path name;

  NewFile(int descriptor, Path name) {
    this.descriptor = descriptor;
    this.name = name;
  }

  /** A stream that writes the content, and that the caller closes. */
  public OutputStream content() throws IOException {
    return Files.newOutputStream(Path.of("/proc/self/fd/" + descriptor), StandardOpenOption.WRITE);
  }

  public void setOwner(int owner, int group) throws IOException {
    FileCalls.check(FileCalls.fchown(descriptor, owner, group), name);
  }

  public void setMode(int mode) throws IOException {
    FileCalls.check(FileCalls.fchmod(descriptor, mode), name);
  }

  public void setTimes(Instant accessed, Instant modified) throws IOException {
    long[] times = {
      accessed.getEpochSecond(), accessed.getNano(), modified.getEpochSecond(), modified.getNano()
    };
    FileCalls.check(FileCalls.futimens(descriptor, times), name);
  }

  /** Sets an extended attribute, named as by {@link ExtendedAttributes}. */
  public void setAttribute(String attribute, byte[] value) throws IOException {
    FileCalls.check(
        FileCalls.fsetxattr(
            descriptor, ExtendedAttributes.terminated(attribute), value, value.length, 0),
        name);
  }

  /** Drops the access control list that the folder may have handed down. */
  public void dropInheritedAcl() throws IOException {
    byte[] acl = ExtendedAttributes.terminated("system.posix_acl_access");
    ExtendedAttributes.isPresent(FileCalls.fremovexattr(descriptor, acl), name);
  }

  public FileStatus status() throws IOException {
    return FileStatus.of(descriptor, name);
  }

  public void sync() throws IOException {
    FileCalls.check(FileCalls.fsync(descriptor), name);
  }

  @Override
  public void close() {
    LibC.close(descriptor);
  }
}
