package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the names of users and groups into ids. A number stands for itself. */
public final class Accounts {
  /** In both struct passwd and struct group, the id follows two pointers. */
  private static final long ID_AT = 2L * Native.POINTER_SIZE;

  private Accounts() {}

  public static OptionalInt user(String name) {
    return id(name, LibC::getpwnam);
  }

  public static OptionalInt group(String name) {
    return id(name, LibC::getgrnam);
  }

  public static synchronized Optional<Account> account(String name) {
    Pointer entry = name.indexOf(0) < 0 ? LibC.getpwnam(name) : null;
    return Optional.ofNullable(entry)
        .map(found -> new Account(name, found.getInt(ID_AT), found.getInt(ID_AT + Integer.BYTES)));
  }

  /** Synchronized, because the C library returns a buffer that its next call reuses. */
  private static synchronized OptionalInt id(
      String name, Function<String, @Nullable Pointer> lookUp) {
    if (name.matches("\\d{1,10}") && Long.parseLong(name) < 0xffff_ffffL) {
      return OptionalInt.of(Integer.parseUnsignedInt(name));
    }
    Pointer entry = name.indexOf(0) < 0 ? lookUp.apply(name) : null;
    return entry == null ? OptionalInt.empty() : OptionalInt.of(entry.getInt(ID_AT));
  }
}
