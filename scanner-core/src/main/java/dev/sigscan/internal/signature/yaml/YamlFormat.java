package dev.sigscan.internal.signature.yaml;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.text.SavedText;
import dev.sigscan.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Reads a YAML file as a list of entries. Scalars stay text, so {@code 0x10} or {@code no} is kept.
 */
public final class YamlFormat {
  private static final String VERSION = "1";
  private static final int MAX_CHARS = 64 << 20;

  private final YAMLParser parser;
  private final SignatureSink sink;

  private YamlFormat(YAMLParser parser, SignatureSink sink) {
    this.parser = parser;
    this.sink = sink;
  }

  public static void read(InputStream in, SignatureSink sink) throws IOException {
    LoaderOptions limits = new LoaderOptions();
    limits.setCodePointLimit(MAX_CHARS);
    YAMLFactory factory = YAMLFactory.builder().loaderOptions(limits).build();
    try (YAMLParser parser = factory.createParser(SavedText.readAll(in, MAX_CHARS))) {
      new YamlFormat(parser, sink).documents();
    } catch (JsonProcessingException e) {
      JsonLocation where = e.getLocation();
      int line = where == null ? 0 : where.getLineNr();
      int column = where == null ? 0 : where.getColumnNr();
      String reason = e.getOriginalMessage();
      if (e.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
        line = marked.getProblemMark().getLine() + 1;
        column = marked.getProblemMark().getColumn() + 1;
        reason = marked.getProblem();
      }
      sink.skipped(line, column, "broken YAML, so the rest of the file is skipped: " + reason);
    }
  }

  private void documents() throws IOException {
    while (parser.nextToken() != null) {
      if (parser.currentToken() == JsonToken.START_OBJECT) {
        if (!document()) {
          return;
        }
      } else if (!isBlank()) {
        skip("expected the key 'signatures', with a list under it");
      }
    }
  }

  /** Returns false if the rest of the file cannot be understood. */
  private boolean document() throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = YamlEntry.canonical(parser.currentName());
      YamlPosition spot = spot();
      parser.nextToken();
      if (key.equals("signatures")) {
        signatures();
      } else if (!key.equals("version")) {
        sink.skipped(
            spot.line(),
            spot.column(),
            Spelling.unknown("key", key, List.of("version", "signatures")));
        parser.skipChildren();
      } else if (!parser.getText().equals(VERSION)) {
        skip("format version " + parser.getText() + " is unknown; this release reads " + VERSION);
        return false;
      }
    }
    return true;
  }

  private void signatures() throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      if (!isBlank()) {
        skip("'signatures' must be a list: start each signature with '- name:'");
      }
      return;
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() == JsonToken.START_OBJECT) {
        sink.at(spot().line(), "");
        entry().compile(sink);
      } else {
        skip("expected a signature: 'name', and 'text' or 'hex'");
      }
    }
  }

  private YamlEntry entry() throws IOException {
    YamlEntry entry = new YamlEntry(spot());
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = entry.open(parser.currentName(), spot());
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          value(entry, key);
        }
      } else {
        value(entry, key);
      }
    }
    return entry;
  }

  private void value(YamlEntry entry, String key) throws IOException {
    if (parser.currentToken().isStructStart()) {
      entry.reject(spot(), "'" + key + "' must be text; put quotes around brackets and colons");
      parser.skipChildren();
    } else if (parser.isCurrentAlias()
        || parser.getTypeId() != null
        || parser.getObjectId() != null) {
      entry.reject(spot(), "YAML reads a leading *, ! or & as markup; put the value in quotes");
    } else {
      entry.add(key, parser.getText(), scalarSpot());
    }
  }

  private boolean isBlank() throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NULL || parser.getText().isEmpty();
  }

  private void skip(String reason) throws IOException {
    sink.skipped(spot().line(), spot().column(), reason);
    parser.skipChildren();
  }

  private YamlPosition spot() {
    JsonLocation start = parser.currentTokenLocation();
    return new YamlPosition(start.getLineNr(), start.getColumnNr(), false);
  }

  /** A scalar is verbatim if it takes as many columns as it has characters, quotes apart. */
  private YamlPosition scalarSpot() throws IOException {
    YamlPosition start = spot();
    JsonLocation end = parser.currentLocation();
    int quotes = end.getColumnNr() - start.column() - parser.getTextLength();
    return end.getLineNr() == start.line() && (quotes == 0 || quotes == 2)
        ? new YamlPosition(start.line(), start.column() + quotes / 2, true)
        : start;
  }
}
