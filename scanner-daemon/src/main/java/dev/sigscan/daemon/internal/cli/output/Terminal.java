package dev.sigscan.daemon.internal.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.standin.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/** The standard streams, in UTF-8, with an optional status line that stays below the output. */
public final class Terminal implements Console {
  /** Text colours, by their ANSI codes. */
  public enum Colour {
    RED(31),
    GREEN(32),
    YELLOW(33);

    private final int code;

    Colour(int code) {
      this.code = code;
    }
  }

  private static final String ERASE_LINE = "\r\033[K";

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final boolean coloured;
  private final boolean interactive;
  private String statusLine = "";

  public Terminal(
      InputStream in, OutputStream out, OutputStream err, boolean coloured, boolean interactive) {
    this.in = in;
    this.out = out;
    this.err = new PrintStream(err, true, UTF_8);
    this.coloured = coloured;
    this.interactive = interactive;
  }

  /** The streams of this process. Not {@code System.out}, which hides a failure to write. */
  public static Terminal system() {
    boolean noColour = !System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    return new Terminal(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        isCapableTerminal(1) && !noColour,
        isCapableTerminal(2));
  }

  @Override
  public InputStream in() {
    return in;
  }

  /** Whether a person is watching standard error. */
  public boolean isInteractive() {
    return interactive;
  }

  public Ansi ansi() {
    return coloured ? Ansi.ON : Ansi.OFF;
  }

  public PrintWriter helpWriter() {
    return new PrintWriter(out, true, UTF_8);
  }

  /** The text in colour, if standard output takes colour. */
  public String paint(Colour colour, String text) {
    return coloured ? "\033[" + colour.code + "m" + text + "\033[0m" : text;
  }

  @Override
  public synchronized void print(String line) throws IOException {
    eraseStatus();
    try {
      out.write((line + '\n').getBytes(UTF_8));
    } catch (IOException e) {
      throw new IOException("cannot write to standard output: " + e.getMessage(), e);
    }
    drawStatus();
  }

  @Override
  public void ring() {
    err.print('\007');
  }

  @Override
  public synchronized void note(String line) {
    eraseStatus();
    err.println(line);
    drawStatus();
  }

  /** Writes a message, which may hold untrusted text, to standard error. */
  public void warn(String message) {
    note("sigscan: " + SafeText.of(message));
  }

  /** Replaces the status line; an empty one removes it. */
  public synchronized void showStatus(String line) {
    eraseStatus();
    statusLine = line;
    drawStatus();
  }

  private void eraseStatus() {
    if (!statusLine.isEmpty()) {
      err.print(ERASE_LINE);
    }
  }

  private void drawStatus() {
    if (!statusLine.isEmpty()) {
      // With wrapping off, so that the line can be erased in a narrow window too.
      err.print("\033[?7l" + statusLine + "\033[?7h");
    }
  }

  /** {@code System.console()} cannot tell about one stream alone. */
  private static boolean isCapableTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return (device.startsWith("/dev/pts/") || device.startsWith("/dev/tty"))
          && !"dumb".equals(System.getenv("TERM"));
    } catch (IOException closed) {
      return false;
    }
  }

  /** The root command, which has the streams of its run. */
  public interface Holder {
    Terminal terminal();
  }

  /** The streams of the run that a command is part of. */
  public static Terminal of(CommandSpec command) {
    return ((Holder) command.root().userObject()).terminal();
  }
}
