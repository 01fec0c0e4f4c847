package dev.sigscan.daemon.internal.action;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Whether a file that is not clean was quarantined.
 *
 * @param item the quarantine's id for it, if it was taken
 * @param reason why it was left, if so
 */
record QuarantineOutcome(@Nullable String item, @Nullable String reason) {
  static QuarantineOutcome quarantined(String item) {
    return new QuarantineOutcome(item, null);
  }

  static QuarantineOutcome left(String reason) {
    return new QuarantineOutcome(null, reason);
  }

  void writeFields(JsonGenerator json) throws IOException {
    json.writeStringField("action", item != null ? "quarantined" : "left");
    json.writeStringField(item != null ? "item" : "reason", item != null ? item : reason);
  }
}
