package dev.sigscan.daemon.internal.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes some fields into a JSON object that its caller has opened. */
public interface JsonFields {
  JsonFields NONE = json -> {};

  void write(JsonGenerator json) throws IOException;

  /** An object with these fields, as one line of UTF-8 with its line feed. */
  static byte[] line(JsonFactory factory, JsonFields fields) {
    ByteArrayOutputStream line = new ByteArrayOutputStream(256);
    try (JsonGenerator json = factory.createGenerator(line)) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    line.write('\n');
    return line.toByteArray();
  }
}
