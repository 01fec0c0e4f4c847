package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The result of one command. */
public record Run(int status, String out, String err) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Runs a command in this process; the arguments are used as strings. */
  public static Run of(Object... args) {
    return withInput("", args);
  }

  public static Run withInput(String input, Object... args) {
    return run(input, false, args);
  }

  public static Run onTerminal(Object... args) {
    return run("", true, args);
  }

  /** Runs a shell script in a folder under {@code LANG=C}. */
  public static Run script(Path folder, String script) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", script).directory(folder.toFile());
    builder.environment().put("LC_ALL", "C");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Path errors = Files.createTempFile(folder, "stderr", ".log");
    Process process = builder.redirectError(errors.toFile()).start();
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(errors, ISO_8859_1));
  }

  /** A field of each JSON line, by JSON pointer. */
  public List<String> each(String pointer) throws IOException {
    List<String> values = new ArrayList<>();
    for (String line : out.lines().toList()) {
      JsonNode object = JSON.readTree(line);
      values.add(object.at(pointer).asText());
    }
    return values;
  }

  private static Run run(String input, boolean onTerminal, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    int status =
        Main.run(
            new Terminal(in, out, err, onTerminal, onTerminal),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
