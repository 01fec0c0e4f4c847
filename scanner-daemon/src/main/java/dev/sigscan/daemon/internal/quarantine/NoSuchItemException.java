package dev.sigscan.daemon.internal.quarantine;

import java.io.IOException;

/** Nothing in the quarantine has the given id. */
public final class NoSuchItemException extends IOException {
  private static final long serialVersionUID = 1;

  NoSuchItemException(String id) {
    super("the quarantine has no item '" + id + "'");
  }
}
