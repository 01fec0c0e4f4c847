package dev.sigscan.daemon.internal.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;

/** A request that only admins may make. It runs on a thread of its own, and may block. */
@FunctionalInterface
public interface AdminOperation {
  /** Takes the replies before the last. */
  interface Items {
    /** Waits while the client does not keep up, and throws once it has cancelled or gone. */
    void send(String type, Map<String, ?> fields) throws IOException;
  }

  /**
   * Returns the fields of the last reply.
   *
   * @throws IOException with a message for the client
   */
  Map<String, ?> run(JsonNode request, Caller caller, Items items) throws IOException;
}
