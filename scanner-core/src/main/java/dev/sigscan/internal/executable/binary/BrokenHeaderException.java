package dev.sigscan.internal.executable.binary;

/** A structure contradicts its format, or lies outside the file. */
public final class BrokenHeaderException extends Exception {
  private static final long serialVersionUID = 1;

  public BrokenHeaderException(String fault) {
    super(fault, null, false, false);
  }

  public static void require(boolean sound, String fault) throws BrokenHeaderException {
    if (!sound) {
      throw new BrokenHeaderException(fault);
    }
  }
}
