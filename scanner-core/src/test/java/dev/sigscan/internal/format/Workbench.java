package dev.sigscan.internal.format;

import static dev.sigscan.internal.Scans.MARKER;

import dev.sigscan.internal.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Lets other people's programs write a file from {@code tree/note}, which holds the marker. */
public final class Workbench {
  private Workbench() {}

  /** Runs a shell command that starts with the program it needs, and returns the file "out". */
  public static byte[] write(Path folder, String command) throws IOException, InterruptedException {
    String program = command.substring(0, command.indexOf(' '));
    Path system = Path.of("/usr/sbin", program);
    Peers.require(Files.exists(system) ? system.toString() : "/usr/bin/" + program);
    Files.createDirectories(folder.resolve("tree"));
    if (!Files.exists(folder.resolve("tree/note"))) {
      Files.writeString(folder.resolve("tree/note"), ("some words, " + MARKER + "\n").repeat(400));
    }
    Peers.run(
        folder, "sh", "-ec", "PATH=/usr/bin:/usr/sbin; HOME=$PWD; " + command + " </dev/null");
    byte[] out = Files.readAllBytes(folder.resolve("out"));
    Files.delete(folder.resolve("out"));
    return out;
  }
}
