package dev.sigscan.daemon.internal.protocol.json;

import java.util.Locale;

/** The codes of error replies. Clients act on them, so none is ever renamed. */
enum ErrorCode {
  BAD_REQUEST,
  UNKNOWN_OP,
  FORBIDDEN,
  OTHER_MOUNTS,
  TOO_LARGE,
  TOO_MANY,
  TRUNCATED,
  RELOAD_FAILED,
  UPDATE_FAILED,
  NO_SUCH_ITEM,
  QUARANTINE_FAILED,
  CANCELLED,
  SHUTTING_DOWN,
  INTERNAL;

  String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
