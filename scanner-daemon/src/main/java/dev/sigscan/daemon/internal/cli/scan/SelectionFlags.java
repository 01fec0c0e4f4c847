package dev.sigscan.daemon.internal.cli.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.daemon.internal.cli.options.RawArguments;
import dev.sigscan.daemon.internal.config.value.Glob;
import dev.sigscan.daemon.internal.files.FileWalker;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.linux.RawPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose among the files below a folder. A path that is named is always scanned. */
final class SelectionFlags {
  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      converter = GlobConverter.class,
      description = "Leave out these files and folders below a PATH; may be repeated.")
  private List<Glob> exclude = new ArrayList<>();

  @Option(
      names = "--include",
      paramLabel = "GLOB",
      converter = GlobConverter.class,
      description = "Scan only these files and folders below a PATH; may be repeated.")
  private List<Glob> include = new ArrayList<>();

  @Option(names = "--one-file-system", description = "Do not enter other file systems.")
  private boolean oneFileSystem;

  static final class GlobConverter implements ITypeConverter<Glob> {
    @Override
    public Glob convert(String text) {
      if (text.matches("\\.?/*")) {
        throw new TypeConversionException("'" + text + "' names nothing below a folder");
      }
      try {
        // Names are matched as UTF-8, with U+FFFD for other bytes.
        return new Glob(new String(RawArguments.encode(text), UTF_8));
      } catch (PatternSyntaxException e) {
        throw new TypeConversionException("'" + text + "' is not a glob: " + e.getDescription());
      }
    }
  }

  boolean isGiven() {
    return oneFileSystem || !exclude.isEmpty() || !include.isEmpty();
  }

  /** Refuses a glob that repeats the path of a folder to scan, and so would match nothing in it. */
  void check(CommandSpec command, List<GivenPath> roots) {
    for (Glob glob : Stream.concat(exclude.stream(), include.stream()).toList()) {
      String text = glob.toString();
      for (GivenPath root : text.contains("/") ? roots : List.<GivenPath>of()) {
        for (Path form : List.of(root.path(), RawPaths.absolute(root.path()).normalize())) {
          String folder = RawPaths.text(form);
          if (!folder.equals(".") && text.matches(Pattern.quote(folder) + "/.+")) {
            throw new ParameterException(
                command.commandLine(),
                "'%s' must be relative to the folder %s: write '%s'"
                    .formatted(text, folder, text.substring(folder.length())));
          }
        }
      }
    }
  }

  FileWalker walk(Path root) {
    FileWalker walker = new FileWalker(root).onOneFileSystem(oneFileSystem);
    if (!exclude.isEmpty()) {
      walker.excluding(path -> covers(exclude, root, path));
    }
    if (!include.isEmpty()) {
      walker.including(path -> covers(include, root, path));
    }
    return walker;
  }

  private static boolean covers(List<Glob> globs, Path root, Path path) {
    String relative = RawPaths.text(path.subpath(root.getNameCount(), path.getNameCount()));
    return globs.stream().anyMatch(glob -> glob.covers(relative));
  }
}
