package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.sigscan.daemon.internal.cli.output.LabelledLines;
import dev.sigscan.daemon.internal.config.value.Glob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Writes the libraries' licence notices at build time, from a list of them and their jars. */
public final class LicenceNotices {
  private static final Pattern LEGAL_FILE =
      Pattern.compile("(?i)(META-INF/)?[^/]*(licen[cs]e|notice|copying)[^/]*(?<!\\.class)");
  private static final String OWN_JAR = "scanner-core-";

  private final JsonNode list;
  private final List<Path> jars;

  /** Each distinct text with its number, since most libraries share one. */
  private final Map<String, Integer> texts = new LinkedHashMap<>();

  private LicenceNotices(JsonNode list, List<Path> jars) {
    this.list = list;
    this.jars = jars;
  }

  /** Takes the list of libraries, the folder of their jars and the file to write. */
  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[2]), of(Files.readString(Path.of(args[0])), Path.of(args[1])));
  }

  static String of(String list, Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> jars = files.filter(jar -> !name(jar).startsWith(OWN_JAR)).sorted().toList();
      return new LicenceNotices(new YAMLMapper().readTree(list), jars).write();
    }
  }

  private String write() throws IOException {
    StringBuilder out = new StringBuilder("sigscan comes with these libraries, unchanged.\n");
    List<Path> unlisted = new ArrayList<>(jars);
    for (JsonNode library : list.required("libraries")) {
      List<Path> own = matching(library.required("jars").asText());
      unlisted.removeAll(own);
      out.append('\n').append(describe(library, own));
    }
    if (!unlisted.isEmpty()) {
      throw new IOException("the list of libraries names no licence for " + unlisted);
    }
    texts.forEach((text, number) -> out.append("\n======== Text " + number + "\n\n" + text + "\n"));
    return out.toString();
  }

  private String describe(JsonNode library, List<Path> own) throws IOException {
    LabelledLines lines = new LabelledLines();
    lines.add("Library", library.required("name").asText());
    lines.add("Licence", library.required("licence").asText());
    lines.add("Source", library.required("source").asText());
    if (library.has("note")) {
      lines.add("Note", library.path("note").asText());
    }
    Set<String> terms = new LinkedHashSet<>();
    if (library.has("terms")) {
      terms.add(terms(library.path("terms").asText()));
    }
    for (Path jar : own) {
      lines.add("Files", name(jar));
      Map<String, String> files = legalFiles(jar);
      if (!library.has("terms")
          && files.keySet().stream().allMatch(file -> file.matches("(?i).*notice.*"))) {
        throw new IOException(name(jar) + " has no licence file, and its entry no 'terms'");
      }
      files.values().forEach(text -> terms.add(refer(text)));
    }
    lines.add("Terms", String.join(", ", terms));
    return lines + "\n";
  }

  /** An address, or a standard text that another library's jar holds. */
  private String terms(String key) throws IOException {
    if (key.startsWith("https://")) {
      return key;
    }
    JsonNode place = list.required("texts").required(key);
    Path jar = matching(place.required("jar").asText()).get(0);
    for (String text : legalFiles(jar).values()) {
      int start = text.indexOf(place.required("from").asText());
      if (start >= 0) {
        return refer(text.substring(start));
      }
    }
    throw new IOException(name(jar) + " does not hold the text of " + key);
  }

  private String refer(String text) {
    return "text " + texts.computeIfAbsent(text.strip(), unused -> texts.size() + 1);
  }

  private List<Path> matching(String pattern) throws IOException {
    Glob glob = new Glob(pattern);
    List<Path> found = jars.stream().filter(jar -> glob.covers(name(jar))).toList();
    if (found.isEmpty()) {
      throw new IOException("the list of libraries names " + pattern + ", but no jar matches");
    }
    return found;
  }

  private static Map<String, String> legalFiles(Path jar) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (LEGAL_FILE.matcher(entry.getName()).matches()) {
          byte[] bytes = zip.getInputStream(entry).readAllBytes();
          files.put(entry.getName(), new String(bytes, UTF_8).replace("\r\n", "\n"));
        }
      }
    }
    return files;
  }

  private static String name(Path jar) {
    return String.valueOf(jar.getFileName());
  }
}
