package dev.sigscan.daemon.internal.protocol.http;

import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ReportJson;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Locale;

/** An HTTP request is answered with an error instead of reports; the message goes to the client. */
final class HttpErrorException extends Exception {
  private static final long serialVersionUID = 1;

  /** Clients act on the codes, so none is ever renamed. */
  enum Code {
    BAD_REQUEST(400),
    TRUNCATED(400),
    UNAUTHORIZED(401),
    NOT_FOUND(404),
    METHOD_NOT_ALLOWED(405),
    LENGTH_REQUIRED(411),
    TOO_LARGE(413),
    UNSUPPORTED_ENCODING(415),
    INTERNAL(500),
    NOT_READY(503),
    WORKERS_LOST(503),
    SHUTTING_DOWN(503);

    private final int status;

    Code(int status) {
      this.status = status;
    }
  }

  private final Code code;

  HttpErrorException(Code code, String message) {
    super(message);
    this.code = code;
  }

  static HttpErrorException malformed(String message) {
    return new HttpErrorException(Code.BAD_REQUEST, message);
  }

  static HttpErrorException shuttingDown() {
    return new HttpErrorException(Code.SHUTTING_DOWN, "the daemon is shutting down");
  }

  /** It has a verdict, for the client that looks at nothing else. */
  FullHttpResponse response() {
    FullHttpResponse response =
        Responses.json(
            json -> {
              json.writeStringField("verdict", ReportJson.name(Verdict.ERROR));
              json.writeStringField("code", code.name().toLowerCase(Locale.ROOT).replace('_', '-'));
              json.writeStringField("message", getMessage());
            });
    if (code == Code.UNAUTHORIZED) {
      response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    }
    return response.setStatus(HttpResponseStatus.valueOf(code.status));
  }
}
