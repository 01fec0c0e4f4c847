package dev.sigscan.daemon.internal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** The signals that the daemon acts on. */
public enum Signal {
  HUP(1),
  INT(2),
  USR2(12),
  TERM(15);

  private static final long SIG_DFL = 0;

  static {
    Native.register(Signal.class, Platform.C_LIBRARY_NAME);
  }

  private final int number;

  Signal(int number) {
    this.number = number;
  }

  /**
   * Runs {@code action} on a new thread whenever the signal arrives, in place of the JVM's exit.
   * {@code sun.misc.Signal} is reached by reflection, because javac's warning about it cannot be
   * suppressed.
   */
  @SuppressWarnings("UnsafeFinalization") // A signal's number is no native resource.
  public void handle(Runnable action) {
    // The JVM installs no handler for a signal that is ignored, as SIGHUP is under nohup.
    signal(number, SIG_DFL);
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, signalType));
      signalType
          .getMethod("handle", signalType, handlerType)
          .invoke(null, signalType.getConstructor(String.class).newInstance(name()), handler);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM cannot handle SIG" + name(), e);
    }
  }

  private static native long signal(int number, long handler);
}
