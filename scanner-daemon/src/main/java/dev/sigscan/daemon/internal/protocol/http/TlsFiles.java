package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.Problem;
import dev.sigscan.daemon.internal.config.HttpSettings;
import dev.sigscan.text.SavedText;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the server's certificate and key. */
final class TlsFiles {
  private TlsFiles() {}

  static SslContext load(HttpSettings.Tls files) throws IOException {
    try (InputStream certificate = read(files.certificate());
        InputStream key = read(files.key())) {
      return SslContextBuilder.forServer(certificate, key).build();
    } catch (IllegalArgumentException | javax.net.ssl.SSLException e) {
      throw new IOException(
          "cannot use %s and %s for TLS: %s (expected PEM, and an unencrypted PKCS#8 key)"
              .formatted(files.certificate(), files.key(), e.getMessage()),
          e);
    }
  }

  private static InputStream read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new ByteArrayInputStream(SavedText.readAll(in, 1 << 20).getBytes(UTF_8));
    } catch (IOException e) {
      throw new IOException("cannot read " + file + " for TLS: " + Problem.of(e).message(), e);
    }
  }
}
