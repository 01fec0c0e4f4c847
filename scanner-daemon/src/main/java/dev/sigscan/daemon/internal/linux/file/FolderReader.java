package dev.sigscan.daemon.internal.linux.file;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists a folder. Unlike the JDK, it tells subfolders apart without a system call for each name.
 */
public final class FolderReader implements Closeable {
  // The layout of struct dirent on 64-bit systems.
  private static final int TYPE_AT = 18;
  private static final int NAME_AT = 19;
  private static final int TYPE_UNKNOWN = 0;
  private static final int TYPE_FOLDER = 4;
  private static final Set<Path> DOTS = Set.of(Path.of("."), Path.of(".."));

  static {
    Native.register(FolderReader.class, Platform.C_LIBRARY_NAME);
  }

  /** One name, joined to the folder's path. A link to a folder is not a folder. */
  public record Entry(Path path, boolean isFolder) {}

  private final Path folder;
  private final Pointer stream;

  public FolderReader(Path folder) throws IOException {
    Pointer opened = opendir(RawPaths.terminated(folder));
    if (opened == null) {
      throw LibC.lastFailure(folder);
    }
    this.folder = folder;
    this.stream = opened;
  }

  /** The next entry, or null at the end. */
  public @Nullable Entry next() throws IOException {
    for (Pointer entry; (entry = read()) != null; ) {
      Path name = RawPaths.of(entry.getByteArray(NAME_AT, (int) entry.indexOf(NAME_AT, (byte) 0)));
      if (!DOTS.contains(name)) {
        Path path = folder.resolve(name);
        int type = entry.getByte(TYPE_AT);
        return new Entry(
            path,
            type == TYPE_UNKNOWN
                ? Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                : type == TYPE_FOLDER);
      }
    }
    return null;
  }

  @Override
  public void close() {
    closedir(stream);
  }

  private @Nullable Pointer read() throws IOException {
    try {
      return readdir(stream);
    } catch (LastErrorException e) {
      throw LibC.failure(e.getErrorCode(), folder);
    }
  }

  private static native @Nullable Pointer opendir(byte[] path);

  /** Only errno tells a failure from the end; this declaration has JNA clear it first. */
  private static native @Nullable Pointer readdir(Pointer stream) throws LastErrorException;

  private static native int closedir(Pointer stream);
}
