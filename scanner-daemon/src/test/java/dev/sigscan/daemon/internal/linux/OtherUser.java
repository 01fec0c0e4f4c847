package dev.sigscan.daemon.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;

/** A Unix user without an account, whom only root can become. */
public final class OtherUser {
  public static final int USER = 54321;
  public static final int GROUP = 54322;
  public static final int EXTRA_GROUP = 54323;
  public static final Credentials IDS = new Credentials(USER, GROUP, Set.of(EXTRA_GROUP));

  private OtherUser() {}

  public static void assumeRoot() {
    boolean root = LibC.geteuid() == 0;
    assertThat(root || System.getenv("CI") == null).as("CI runs as root").isTrue();
    assumeTrue(root, "only root can act as a second user");
  }

  public static Path own(Path path, int user, int group, int mode) throws IOException {
    Files.setAttribute(path, "unix:uid", user);
    Files.setAttribute(path, "unix:gid", group);
    return Files.setAttribute(path, "unix:mode", mode);
  }

  /** Runs on this thread without root's right to read every file, if it has that right. */
  public static <T> T withoutRoot(Callable<T> action) throws Exception {
    int own = LibC.setfsuid(USER);
    try {
      return action.call();
    } finally {
      LibC.setfsuid(own);
    }
  }

  /** Sends JSON requests as this user, with ' for ", and returns all replies. */
  public static String ask(Path socket, String request) throws Exception {
    String client =
        "import socket,sys; s=socket.socket(socket.AF_UNIX); s.connect(sys.argv[1]);"
            + "s.sendall(sys.argv[2].encode()); s.shutdown(1); print(s.makefile().read())";
    Process process =
        new ProcessBuilder(
                "setpriv",
                "--reuid=" + USER,
                "--regid=" + GROUP,
                "--groups=" + EXTRA_GROUP,
                "/usr/bin/python3",
                "-ISc",
                client,
                socket.toString(),
                request.replace('\'', '"') + "\n")
            .redirectErrorStream(true)
            .start();
    String replies = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return replies.replace('"', '\'');
  }

  /** Gives a file an ACL with random permissions for one named user and one named group. */
  public static void setRandomAcl(Path path, Random random) {
    ByteBuffer acl = ByteBuffer.allocate(4 + 6 * 8).order(ByteOrder.LITTLE_ENDIAN).putInt(2);
    for (int tag = 1; tag <= 0x20; tag <<= 1) {
      int id = (tag == 2 ? USER : EXTRA_GROUP) + random.nextInt(2);
      acl.putShort((short) tag).putShort((short) random.nextInt(8)).putInt(id);
    }
    Object[] arguments = {
      path.toString(), "system.posix_acl_access", acl.array(), (long) acl.capacity(), 0
    };
    assumeTrue(
        NativeLibrary.getInstance("c").getFunction("setxattr").invokeInt(arguments) == 0,
        "the file system has no ACLs");
  }
}
