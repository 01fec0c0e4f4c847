package dev.sigscan.internal.authoring;

import dev.sigscan.internal.load.source.SignatureCatalog.Entry;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.clamav.LineField;
import dev.sigscan.internal.signature.clamav.LineText;
import java.util.List;
import java.util.Locale;

/** Finds the field of a sound line that a warning is about; 0 if the format has no lines. */
public final class WarningColumns {
  private WarningColumns() {}

  public static int ofName(Entry entry) {
    return ofField(entry, ':', entry.signature() instanceof HashSignature ? 2 : 0);
  }

  /** The hash, the pattern, or the expression that joins several patterns. */
  public static int ofBody(Entry entry) {
    String file = entry.file().toLowerCase(Locale.ROOT);
    if (entry.signature() instanceof HashSignature hash) {
      return ofField(entry, ':', hash.kind() == HashSignature.Kind.PE_SECTION ? 1 : 0);
    } else if (file.endsWith(".ldb") || file.endsWith(".ldu")) {
      return ofField(entry, ';', 2);
    }
    return file.endsWith(".db") ? ofField(entry, '=', 1) : ofField(entry, ':', 3);
  }

  private static int ofField(Entry entry, char separator, int number) {
    List<LineField> fields = LineField.of(entry.text()).split(separator);
    return entry.text().isEmpty() || number >= fields.size()
        ? 0
        : LineText.column(entry.text(), fields.get(number).from());
  }
}
