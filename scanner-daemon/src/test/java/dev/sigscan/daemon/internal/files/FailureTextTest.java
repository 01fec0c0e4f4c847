package dev.sigscan.daemon.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.ClosedChannelException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

class FailureTextTest {
  @Test
  void noTextNamesAJavaClass() {
    assertThat(FailureText.unexpected(new StackOverflowError())).contains("nested too deeply");
    assertThat(FailureText.unexpected(new OutOfMemoryError())).startsWith("out of memory");
    assertThat(FailureText.unexpected(new IllegalStateException("java.util.List")))
        .isEqualTo("a fault in sigscan");

    Throwable untrusted = new SSLException(new IOException(new CertificateException("expired")));
    assertThat(FailureText.ofConnection(untrusted)).isEqualTo("TLS failed: expired");
    Throwable refused = new ConnectException().initCause(new ClosedChannelException());
    assertThat(FailureText.ofConnection(refused)).isEqualTo("cannot connect");
  }
}
