package dev.sigscan.daemon.internal.cli.db;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.Database;
import dev.sigscan.Diagnostic;
import dev.sigscan.daemon.internal.cli.output.JsonLine;
import dev.sigscan.signatures.SignatureReview;
import dev.sigscan.signatures.SignatureWarning;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the result of {@code db check} for programs. */
record CheckJson(Database database, SignatureReview review, @Nullable KnownGoodScan good)
    implements JsonLine.Fields {
  @Override
  public void writeTo(JsonGenerator json) throws IOException {
    json.writeStringField("database", database.id());
    json.writeNumberField("signatures", database.signatureCount());
    json.writeObjectFieldStart("unsupported");
    for (Map.Entry<String, Long> kind : database.unsupported().entrySet()) {
      json.writeNumberField(kind.getKey(), kind.getValue());
    }
    json.writeEndObject();
    writeMessages(json, "diagnostics", database.diagnostics());
    writeMessages(json, "warnings", review.warnings());
    json.writeObjectFieldStart("warningCounts");
    for (Map.Entry<SignatureWarning.Kind, Long> kind : review.counts().entrySet()) {
      json.writeNumberField(kind.getKey().code(), kind.getValue());
    }
    json.writeEndObject();
    if (good != null) {
      writeGoodFiles(json, good);
    }
  }

  private static void writeMessages(
      JsonGenerator json, String field, List<? extends Diagnostic> messages) throws IOException {
    json.writeArrayFieldStart(field);
    for (Diagnostic message : messages) {
      json.writeStartObject();
      json.writeStringField("file", message.file());
      json.writeNumberField("line", message.line());
      json.writeNumberField("column", message.column());
      json.writeStringField("message", message.message());
      if (message instanceof SignatureWarning warning) {
        json.writeStringField("kind", warning.kind().code());
        json.writeStringField("signature", warning.signature());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeGoodFiles(JsonGenerator json, KnownGoodScan good) throws IOException {
    json.writeObjectFieldStart("against");
    json.writeNumberField("files", good.files());
    json.writeArrayFieldStart("hits");
    for (Map.Entry<String, KnownGoodScan.Hits> signature : good.hits().entrySet()) {
      json.writeStartObject();
      json.writeStringField("signature", signature.getKey());
      json.writeNumberField("files", signature.getValue().files());
      json.writeArrayFieldStart("examples");
      for (String path : signature.getValue().examples()) {
        json.writeString(path);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("unread");
    for (KnownGoodScan.Unread file : good.unread()) {
      json.writeStartObject();
      json.writeStringField("path", file.path());
      json.writeStringField("code", file.problem().code());
      json.writeStringField("message", file.problem().message());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
