package dev.sigscan.daemon.internal.linux;

/** The effective capabilities of the calling thread. */
public final class Capabilities {
  private static final int VERSION_3 = 0x20080522;
  private static final int DAC_OVERRIDE = 1 << 1;
  private static final int DAC_READ_SEARCH = 1 << 2;
  private static final int SETGID = 1 << 6;
  private static final int SETUID = 1 << 7;

  private Capabilities() {}

  public static boolean canChangeIds() {
    return (effective() & (SETUID | SETGID)) == (SETUID | SETGID);
  }

  public static boolean overridesPermissions() {
    return (effective() & (DAC_OVERRIDE | DAC_READ_SEARCH)) != 0;
  }

  /** All of them if the kernel will not say, which leads to refusals and never to access. */
  private static int effective() {
    int[] sets = new int[6];
    return LibC.capget(new int[] {VERSION_3, 0}, sets) == 0 ? sets[0] : -1;
  }
}
