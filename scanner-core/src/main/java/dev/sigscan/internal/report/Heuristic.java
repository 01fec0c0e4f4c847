package dev.sigscan.internal.report;

import dev.sigscan.Alert;
import java.util.Arrays;

/** The hits that come from no signature, under ClamAV's names. */
public enum Heuristic {
  VBA_MACROS(Alert.MACROS, "Heuristics.OLE2.ContainsMacros.VBA"),
  EXCEL_4_MACROS(Alert.MACROS, "Heuristics.OLE2.ContainsMacros.XLM"),
  BROKEN_EXECUTABLE(Alert.BROKEN_EXECUTABLES, "Heuristics.Broken.Executable");

  private final Alert alert;
  private final String hitName;

  Heuristic(Alert alert, String hitName) {
    this.alert = alert;
    this.hitName = hitName;
  }

  /** What switches it on. */
  public Alert alert() {
    return alert;
  }

  public String hitName() {
    return hitName;
  }

  public static boolean isHitName(String name) {
    return Arrays.stream(values()).anyMatch(heuristic -> heuristic.hitName.equals(name));
  }
}
