package dev.sigscan.daemon.internal.protocol.json;

/** A request is refused; the message goes to the client. */
final class RequestException extends Exception {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;

  RequestException(ErrorCode code, String message) {
    super(message);
    this.code = code;
  }

  ErrorCode code() {
    return code;
  }
}
