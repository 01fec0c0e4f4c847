package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/** The ids by which the kernel decides what a process may open. Ids are unsigned. */
public record Credentials(int user, int group, Set<Integer> otherGroups) {
  private static final int SOL_SOCKET = 1;
  private static final int SO_PEERCRED = 17;
  private static final int SO_PEERGROUPS = 59;
  private static final int ERANGE = 34;

  /** Those that the other end of a Unix socket had when it connected. */
  public static Credentials ofPeer(int socket) throws IOException {
    int[] processUserGroup = socketOption(socket, SO_PEERCRED, 3);
    return new Credentials(
        processUserGroup[1], processUserGroup[2], setOf(socketOption(socket, SO_PEERGROUPS, 32)));
  }

  /** The id of the process that connected; 0 if it is in a namespace that this one cannot see. */
  public static int peerProcess(int socket) throws IOException {
    return socketOption(socket, SO_PEERCRED, 3)[0];
  }

  /** Those of this process. */
  public static Credentials own() {
    int[] groups = new int[LibC.getgroups(0, new int[1])];
    if (groups.length > 0) {
      LibC.getgroups(groups.length, groups);
    }
    return new Credentials(LibC.geteuid(), LibC.getegid(), setOf(groups));
  }

  public boolean isRoot() {
    return user == 0;
  }

  public boolean isIn(int wanted) {
    return group == wanted || otherGroups.contains(wanted);
  }

  private static int[] socketOption(int socket, int option, int expectedInts) throws IOException {
    int[] value = new int[expectedInts];
    int[] bytes = {expectedInts * Integer.BYTES};
    if (LibC.getsockopt(socket, SOL_SOCKET, option, value, bytes) == 0) {
      return Arrays.copyOf(value, bytes[0] / Integer.BYTES);
    }
    int errno = Native.getLastError();
    if (errno == ERANGE && bytes[0] / Integer.BYTES > expectedInts) {
      return socketOption(socket, option, bytes[0] / Integer.BYTES);
    }
    throw new IOException("cannot read a client's credentials: " + LibC.strerror(errno));
  }

  private static Set<Integer> setOf(int[] ids) {
    return Arrays.stream(ids).boxed().collect(Collectors.toUnmodifiableSet());
  }
}
