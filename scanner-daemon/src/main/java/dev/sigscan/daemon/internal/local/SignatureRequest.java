package dev.sigscan.daemon.internal.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Collectors;

/** The fields of a request, checked so that none can add a line or a field to a signature file. */
record SignatureRequest(JsonNode request) {
  private static final int MAX_NAME = 255;
  private static final String UNOFFICIAL = ".UNOFFICIAL";

  boolean has(String field) {
    return request.hasNonNull(field);
  }

  boolean flag(String field) throws IOException {
    if (has(field) && !request.path(field).isBoolean()) {
      throw new IOException("'" + field + "' must be true or false");
    }
    return request.path(field).asBoolean();
  }

  String text(String field) throws IOException {
    String text = request.path(field).textValue();
    if (text == null || text.isEmpty()) {
      throw new IOException("'" + field + "' must be a text that is not empty");
    } else if (!UTF_8.newEncoder().canEncode(text)) {
      throw new IOException("'" + field + "' is not valid Unicode");
    }
    return text;
  }

  /** A signature's name, less the ending that clamd's replies give it. */
  String name() throws IOException {
    String name = text("name");
    return name.endsWith(UNOFFICIAL)
        ? name.substring(0, name.length() - UNOFFICIAL.length())
        : name;
  }

  /** A name that reads back unchanged from a field of a line. */
  String storableName() throws IOException {
    String name = name();
    if (name.chars().anyMatch(c -> c == ':' || c == '\n' || c == '\r')) {
      throw new IOException("a name with a colon or a line break cannot be stored");
    } else if (name.isEmpty()
        || !name.equals(name.trim())
        || name.endsWith(" (Clam)")
        || name.endsWith(UNOFFICIAL)) {
      throw new IOException("give the name as reports show it, without spaces around it or a tag");
    }
    return name;
  }

  /** A name for a new signature. */
  String newName() throws IOException {
    String name = storableName();
    if (name.length() > MAX_NAME) {
      throw new IOException("a name may have " + MAX_NAME + " characters at most");
    } else if (name.startsWith("#") || !SafeText.of(name).equals(name)) {
      throw new IOException(
          "a name may not begin with #, nor hold backslashes, control or invisible characters");
    }
    return name;
  }

  /** The name of an allowed file, which only reminds admins of what the hash stands for. */
  String label() throws IOException {
    String label = has("name") ? text("name").replaceAll("[^\\p{L}\\p{N}._+-]", "_") : "file";
    return label
        .codePoints()
        .limit(MAX_NAME)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }

  String hex() throws IOException {
    String hex = text("hex").replaceAll("\\s", "");
    if (hex.contains(":")) {
      throw new IOException("a hex pattern cannot hold a colon");
    }
    return hex;
  }

  String sha256() throws IOException {
    String digest = text("sha256");
    if (!digest.matches("\\p{XDigit}{64}")) {
      throw new IOException("'sha256' must be 64 hex digits");
    }
    return digest.toLowerCase(Locale.ROOT);
  }

  long size() throws IOException {
    JsonNode size = request.path("size");
    if (!size.isIntegralNumber() || !size.canConvertToLong() || size.asLong() < 0) {
      throw new IOException("'size' must be the file's number of bytes");
    } else if (size.asLong() == 0) {
      throw new IOException("the file is empty, so its hash would stand for every empty file");
    }
    return size.asLong();
  }
}
