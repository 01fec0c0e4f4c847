package dev.sigscan;

/** A trait that is reported as a hit if {@link ScanOptions#alerts()} asks for it. */
public enum Alert {
  /** {@code Heuristics.OLE2.ContainsMacros.VBA} or {@code .XLM}: a document has macros. */
  MACROS,
  /** {@code Heuristics.Broken.Executable}: a program's headers cannot be followed. */
  BROKEN_EXECUTABLES
}
