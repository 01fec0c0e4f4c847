package dev.sigscan.daemon.internal.cli.db;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.files.Sha256;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;

/** A file's SHA-256 and size. The client takes them, so the daemon needs no access to the file. */
public record FileHash(String sha256, long size) {
  public static FileHash of(Path path) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (OpenFile file = OpenFile.open(path);
        OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      long size = Channels.newInputStream(file.channel()).transferTo(sink);
      return new FileHash(HexFormat.of().formatHex(digest.digest()), size);
    } catch (IOException e) {
      throw new IOException(RawPaths.text(path) + ": " + Problem.of(e).message(), e);
    }
  }

  void writeFields(JsonGenerator request) throws IOException {
    request.writeStringField("sha256", sha256);
    request.writeNumberField("size", size);
  }
}
