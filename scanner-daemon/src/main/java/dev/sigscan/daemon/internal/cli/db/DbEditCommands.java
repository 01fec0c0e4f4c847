package dev.sigscan.daemon.internal.cli.db;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.cli.client.RequestCommand;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands of {@code sigscan db} that change and show a running daemon's signatures. */
public final class DbEditCommands {

  private static final String NAME = "The name as reports show it.";

  private DbEditCommands() {}

  /** A command that changes the database. */
  abstract static class Change extends RequestCommand {
    Change(String op) {
      super(op);
    }

    @Override
    public String describe(DaemonReply reply, Terminal terminal) {
      JsonNode done = reply.fields();
      return SafeText.of(
          done.path("message").asText() + "; database " + done.at("/database/id").asText());
    }
  }

  @Command(name = "add", description = "Adds a signature to the running daemon, and keeps it.")
  public static final class Add extends Change {
    @Parameters(paramLabel = "NAME", description = "The name that reports will show.")
    private String name = "";

    @ArgGroup(multiplicity = "1")
    private Source source = new Source();

    @Option(names = "--force", description = "Accept a pattern with fewer than 4 fixed bytes.")
    private boolean force;

    static final class Source {
      @Option(names = "--text", paramLabel = "TEXT", description = "Match this text, in UTF-8.")
      private @Nullable String text;

      @Option(names = "--hex", paramLabel = "HEX", description = "Match this hex pattern.")
      private @Nullable String hex;

      @Option(names = "--file", paramLabel = "FILE", description = "Match this file's SHA-256.")
      private @Nullable Path file;
    }

    Add() {
      super("db-add");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("name", name);
      request.writeBooleanField("force", force);
      if (source.file != null) {
        FileHash.of(source.file).writeFields(request);
      } else if (source.hex != null) {
        request.writeStringField("hex", source.hex);
      } else if (StandardCharsets.UTF_8.newEncoder().canEncode(source.text)) {
        request.writeStringField("text", source.text);
      } else {
        throw new IOException("the text is not UTF-8; give its bytes with --hex");
      }
    }
  }

  @Command(name = "remove", description = "Removes a signature that 'db add' made.")
  public static final class Remove extends Change {
    @Parameters(paramLabel = "NAME", description = NAME)
    private String name = "";

    Remove() {
      super("db-remove");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("name", name);
    }
  }

  @Command(name = "ignore", description = "Switches off a signature of any kind and source.")
  public static final class Ignore extends Change {
    @Parameters(paramLabel = "NAME", description = NAME)
    private String name = "";

    @Option(names = "--undo", description = "Switch it on again.")
    private boolean undo;

    @Option(names = "--force", description = "Accept a name that no signature has yet.")
    private boolean force;

    Ignore() {
      super("db-ignore");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("name", name);
      request.writeBooleanField("undo", undo);
      request.writeBooleanField("force", force);
    }
  }

  @Command(name = "allow", description = "Has a file, and every exact copy, reported as clean.")
  public static final class Allow extends Change {
    @ArgGroup(multiplicity = "1")
    private Subject subject = new Subject();

    @Option(names = "--undo", description = "Scan it like any other again.")
    private boolean undo;

    static final class Subject {
      @Parameters(paramLabel = "FILE", description = "The harmless file.")
      private @Nullable Path file;

      @Option(
          names = "--sha256",
          paramLabel = "HASH",
          description = "With --undo, for a file that is gone: its hash in 'db list'.")
      private @Nullable String sha256;
    }

    Allow() {
      super("db-allow");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeBooleanField("undo", undo);
      Path file = subject.file;
      if (file != null) {
        FileHash.of(file).writeFields(request);
        request.writeStringField("name", RawPaths.text(file).replaceFirst("(?s).*/", ""));
      } else if (undo) {
        request.writeStringField("sha256", subject.sha256);
      } else {
        throw new IOException("--sha256 goes with --undo; to allow a file, name it");
      }
    }
  }

  /** A command whose replies are entries. */
  abstract static class Query extends RequestCommand {
    Query(String op) {
      super(op);
    }

    @Override
    public void print(DaemonReply reply, Terminal terminal, boolean asJson) throws IOException {
      if (reply.type().equals("entry")) {
        super.print(reply, terminal, asJson);
      }
    }

    @Override
    public String describe(DaemonReply reply, Terminal terminal) {
      JsonNode entry = reply.fields();
      String kind = entry.path("kind").asText();
      return SafeText.of(
          entry.path("name").asText()
              + "  "
              + kind
              + (kind.equals("allow") ? " " + entry.path("hash").asText() : "")
              + (entry.path("ignored").asBoolean() ? " (ignored)" : "")
              + "  "
              + entry.path("file").asText()
              + ":"
              + entry.path("line").asInt());
    }
  }

  @Command(
      name = "list",
      description = "Lists the daemon's signatures, ignored names and allowed files.")
  public static final class ListEntries extends Query {
    @Parameters(
        paramLabel = "TEXT",
        arity = "0..1",
        description = "Only names with this in them, in any case.")
    private @Nullable String part;

    @Option(names = "--local", description = "Only what 'db add', 'ignore' and 'allow' made.")
    private boolean local;

    ListEntries() {
      super("db-list");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("name", part);
      request.writeBooleanField("local", local);
    }
  }

  @Command(name = "show", description = "Decodes a signature, and says where it stands.")
  public static final class Show extends Query {
    @Parameters(paramLabel = "NAME", description = NAME)
    private String name = "";

    Show() {
      super("db-show");
    }

    @Override
    public void writeFields(JsonGenerator request) throws IOException {
      request.writeStringField("name", name);
    }

    @Override
    public String describe(DaemonReply reply, Terminal terminal) {
      StringBuilder text = new StringBuilder(super.describe(reply, terminal));
      reply
          .fields()
          .path("meaning")
          .forEach(line -> text.append("\n  ").append(SafeText.of(line.asText())));
      String source = reply.fields().path("text").asText();
      if (!source.isEmpty()) {
        text.append("\n  source:");
        source
            .lines()
            .forEach(line -> text.append("\n    ").append(SafeText.of(line.replace("\t", "    "))));
      }
      return text.toString();
    }
  }
}
