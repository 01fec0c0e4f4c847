package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.output.Terminal;
import dev.sigscan.daemon.internal.linux.OtherUser;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/**
 * ClamAV's programs or the stand-ins, with their configurations and links in a folder of their own.
 */
record ComparedPrograms(Path folder, boolean original) {
  static final String CLAMD = "/usr/sbin/clamd";

  /** Lays out the folder. The signatures are in {@code db} beside it. */
  static ComparedPrograms in(Path folder, boolean original)
      throws IOException, InterruptedException {
    ComparedPrograms programs = new ComparedPrograms(folder, original);
    Files.createDirectories(folder.resolve("bin"));
    programs.writeConfigurations();
    if (!original) {
      programs.install();
    }
    for (String name : List.of("clamscan", "clamdscan")) {
      Files.createSymbolicLink(
          folder.resolve("bin/" + name),
          original ? Path.of("/usr/bin", name) : folder.resolve("bin/sigscan"));
    }
    assertThat(Run.script(folder, "chmod -R a+rX . && chmod a+x . ..").status()).isZero();
    return programs;
  }

  Path conf() {
    return folder.resolve("clamd.conf");
  }

  Path socket() {
    return folder.resolve("clamd.sock");
  }

  /** Runs a {@link ComparedLine}'s command on the given folder of files. */
  Run run(String command, Path files) throws IOException, InterruptedException {
    if (command.startsWith("$ ")) {
      return start(List.of("sh", "-c", command.substring(2)), files, new byte[0]);
    }
    List<String> words = new ArrayList<>();
    byte[] input = new byte[0];
    for (String word : command.split(" ", -1)) {
      if (word.startsWith("<")) {
        input = Files.readAllBytes(files.resolve(word.substring(1)));
      } else {
        words.add(word.replace("@", files.toString()).replace("%", folder.toString()));
      }
    }
    List<String> own =
        words.get(0).equals("clamscan")
            ? List.of("-d", database().toString())
            : List.of("-c", conf().toString());
    if (!words.contains(own.get(0))) {
      words.addAll(1, own);
    }
    if (original) {
      words.set(0, "/usr/bin/" + words.get(0));
      return start(words, files, input);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(new ByteArrayInputStream(input), out, err, false, false),
            words.toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  private Path database() {
    return folder.resolveSibling("db");
  }

  private Run start(List<String> words, Path files, byte[] input)
      throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(files.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().clear();
    builder
        .environment()
        .putAll(
            Map.of(
                "PATH",
                folder.resolve("bin") + ":/usr/bin:/bin",
                "LANG",
                "C",
                "JAVA_HOME",
                System.getProperty("java.home"),
                "XDG_CACHE_HOME",
                folder.resolve("cache").toString(),
                // As under a service manager, the launcher then leaves no job behind to archive
                // classes.
                "LISTEN_FDS",
                "0",
                "DB",
                database().toString(),
                "CONF",
                conf().toString(),
                "OTHER",
                "setpriv --clear-groups --reuid="
                    + OtherUser.USER
                    + " --regid="
                    + OtherUser.GROUP));
    Process process = builder.start();
    try {
      feed(process, input);
      return new Run(
          process.waitFor(),
          new String(Files.readAllBytes(out), UTF_8),
          new String(Files.readAllBytes(err), UTF_8));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  private static void feed(Process process, byte[] input) {
    try (OutputStream pipe = process.getOutputStream()) {
      pipe.write(input);
    } catch (IOException unread) {
      // A program may end before it has read its input.
    }
  }

  private void writeConfigurations() throws IOException {
    String conf =
        """
        Foreground yes
        LocalSocket %s
        LocalSocketMode 666
        DatabaseDirectory %s
        StreamMaxLength 64K
        AlertEncryptedDoc yes
        ExcludePath \\.skip$
        ExcludePath /skipped/
        """
            .formatted(socket(), database());
    String fileLinks = conf + "FollowFileSymlinks yes\n";
    Files.writeString(conf(), conf);
    Files.writeString(folder.resolve("absent.conf"), conf.replace("clamd.sock", "absent.sock"));
    Files.writeString(folder.resolve("file-links.conf"), fileLinks);
    Files.writeString(
        folder.resolve("links.conf"),
        fileLinks + "FollowDirectorySymlinks yes\nMaxDirectoryRecursion 1\n");
  }

  /**
   * The real launcher, with copies of the classes, since a second user may not reach the build's.
   */
  private void install() throws IOException, InterruptedException {
    Path home = folder.resolve("share/sigscan");
    Path lib = Files.createDirectories(home.resolve("lib"));
    Files.copy(Path.of("src/dist/launch.sh"), home.resolve("launch.sh"));
    Files.setAttribute(
        Files.copy(Path.of("src/dist/sigscan"), folder.resolve("bin/sigscan")), "unix:mode", 0755);
    Files.writeString(home.resolve("build-id"), "test\n");
    List<String> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path source = Path.of(entry).toAbsolutePath();
      if (!entry.isEmpty() && Files.exists(source)) {
        String name = classPath.size() + (Files.isDirectory(source) ? "/" : ".jar");
        assertThat(
                new ProcessBuilder("cp", "-RL", source.toString(), lib.resolve(name).toString())
                    .start()
                    .waitFor())
            .isZero();
        classPath.add("lib/" + name);
      }
    }
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.putValue("Manifest-Version", "1.0");
    attributes.putValue("Main-Class", Main.class.getName());
    attributes.putValue("Add-Opens", "java.base/java.io");
    attributes.putValue("Enable-Native-Access", "ALL-UNNAMED");
    attributes.putValue("Class-Path", String.join(" ", classPath));
    new JarOutputStream(Files.newOutputStream(home.resolve("sigscan.jar")), manifest).close();
  }
}
