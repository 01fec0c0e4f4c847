package dev.sigscan.daemon.internal.quarantine;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.sigscan.Report;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/**
 * The record of one quarantined file; its components are the stored format.
 *
 * @param pathBase64 the bytes of the file's path, with no links on the way
 * @param key what the content is scrambled with, in hex
 */
record QuarantineRecord(
    int version,
    String id,
    String pathBase64,
    String time,
    long inode,
    long size,
    String sha256,
    String key,
    FileMetadata metadata,
    JsonNode report) {
  static final int VERSION = 1;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .build();

  static QuarantineRecord parse(String id, byte[] stored) throws IOException {
    try {
      JsonNode fields = JSON.readTree(stored);
      JsonNode version = fields.required("version");
      if (version.asInt() != VERSION) {
        throw new IOException(
            "item "
                + id
                + " has format version "
                + version
                + ", and this sigscan reads "
                + VERSION);
      }
      return JSON.treeToValue(fields, QuarantineRecord.class).checked(id);
    } catch (JsonProcessingException | IllegalArgumentException | DateTimeException e) {
      throw new IOException("the record of item " + id + " is damaged", e);
    }
  }

  static JsonNode treeOf(Report report) throws IOException {
    return JSON.readTree(
        JsonFields.line(JSON.getFactory(), json -> ReportJson.writeFields(json, report)));
  }

  byte[] serialize() throws IOException {
    return JSON.writeValueAsBytes(this);
  }

  Path path() {
    return RawPaths.of(Base64.getDecoder().decode(pathBase64));
  }

  Path folder() {
    return Objects.requireNonNull(path().getParent());
  }

  Path name() {
    return path().getFileName();
  }

  /** Writes what an administrator is shown. */
  void describe(JsonGenerator json) throws IOException {
    ReportJson.writePath(json, RawPaths.bytes(path()));
    json.writeStringField("time", time);
    json.writeNumberField("size", size);
    json.writeStringField("sha256", sha256);
    json.writeNumberField("owner", metadata.owner());
    json.writeNumberField("group", metadata.group());
    json.writeStringField("mode", metadata.mode());
    json.writeStringField("modified", metadata.modified());
    json.writeFieldName("report");
    JSON.writeTree(json, report);
  }

  private QuarantineRecord checked(String expectedId) {
    if (!id.equals(expectedId)
        || !path().isAbsolute()
        || path().getParent() == null
        || HexFormat.of().parseHex(key).length != ContentScrambler.KEY_BYTES
        || !metadata.mode().matches("[0-7]{4}")) {
      throw new IllegalArgumentException("a field is out of range");
    }
    List.of(metadata.accessed(), metadata.modified()).forEach(Instant::parse);
    return this;
  }
}
