package dev.sigscan.daemon.internal.protocol.json;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** Writes the fields that a reply has besides {@code id} and {@code type}. */
interface Fields {
  Fields NONE = json -> {};

  void write(JsonGenerator json) throws IOException;
}
