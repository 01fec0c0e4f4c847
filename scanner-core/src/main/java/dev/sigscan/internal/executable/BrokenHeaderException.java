package dev.sigscan.internal.executable;

/** A structure contradicts its format, or lies outside the file. */
final class BrokenHeaderException extends Exception {
  private static final long serialVersionUID = 1;

  BrokenHeaderException(String fault) {
    super(fault, null, false, false);
  }

  static void require(boolean sound, String fault) throws BrokenHeaderException {
    if (!sound) {
      throw new BrokenHeaderException(fault);
    }
  }
}
