package dev.sigscan.daemon.internal.update;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Bundles that clients send in pieces, held in files without a name so that none can be left. */
final class Uploads {
  /** A further upload displaces the oldest, which its client has most likely abandoned. */
  private static final int MAX_OPEN = 4;

  private final Path folder;
  private final long maxBytes;
  private final Map<String, FileChannel> open = new LinkedHashMap<>();

  Uploads(Path folder, long maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
  }

  /** Adds bytes to an upload, or to a new one if the id is null, and returns its id. */
  synchronized String append(@Nullable String id, byte[] bytes) throws IOException {
    String upload = id != null ? id : begin();
    FileChannel file = find(upload);
    try {
      if (file.size() + bytes.length - BundleManifest.MAX_BYTES > maxBytes) {
        throw new IOException("the bundle is larger than 'max-size', which is " + maxBytes);
      }
      Channels.newOutputStream(file).write(bytes);
      return upload;
    } catch (IOException e) {
      take(upload).close();
      throw e;
    }
  }

  /** Ends an upload. Closing the stream frees its space. */
  synchronized InputStream take(String id) throws IOException {
    FileChannel file = find(id);
    open.remove(id);
    return Channels.newInputStream(file.position(0));
  }

  synchronized void close() throws IOException {
    for (String id : List.copyOf(open.keySet())) {
      take(id).close();
    }
  }

  private String begin() throws IOException {
    if (open.size() == MAX_OPEN) {
      take(open.keySet().iterator().next()).close();
    }
    String id = UUID.randomUUID().toString();
    open.put(
        id,
        FileChannel.open(
            folder.resolve("upload-" + id),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE));
    return id;
  }

  private FileChannel find(String id) throws IOException {
    FileChannel file = open.get(id);
    if (file == null) {
      throw new IOException("no such upload; it has ended, or newer ones displaced it");
    }
    return file;
  }
}
