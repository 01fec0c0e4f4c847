package dev.sigscan.daemon.internal.linux.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import dev.sigscan.daemon.internal.linux.FileCalls;
import dev.sigscan.daemon.internal.linux.LibC;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Reads extended attributes of every namespace. A name has one character for each byte. */
public final class ExtendedAttributes {
  /** The kernel's limit, both for the list of names and for one value. */
  private static final int MAX_BYTES = 65_536;

  private ExtendedAttributes() {}

  public static Map<String, byte[]> of(PathDescriptor file) throws IOException {
    Map<String, byte[]> attributes = new TreeMap<>();
    byte[] path = RawPaths.terminated(file.handle());
    byte[] buffer = new byte[MAX_BYTES];
    long listed = FileCalls.listxattr(path, buffer, buffer.length);
    if (isPresent(listed, file.path()) && listed > 0) {
      for (String name : new String(buffer, 0, (int) listed - 1, ISO_8859_1).split("\0", -1)) {
        long length = LibC.getxattr(path, terminated(name), buffer, buffer.length);
        if (isPresent(length, file.path())) {
          attributes.put(name, Arrays.copyOf(buffer, (int) length));
        }
      }
    }
    return attributes;
  }

  static byte[] terminated(String name) {
    return (name + '\0').getBytes(ISO_8859_1);
  }

  /** Checks the result of the last call: a missing attribute is no failure. */
  static boolean isPresent(long result, Path shown) throws IOException {
    int errno = Native.getLastError();
    if (result < 0 && errno != FileCalls.ENODATA && errno != FileCalls.ENOTSUP) {
      throw LibC.failure(errno, shown);
    }
    return result >= 0;
  }
}
