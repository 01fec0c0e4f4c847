package dev.sigscan.internal.load;

import dev.sigscan.Diagnostic;
import dev.sigscan.internal.index.Index;
import java.util.List;
import java.util.Map;

/** What loading made of the sources. */
public record Loaded(
    Index index,
    String id,
    long signatureCount,
    Map<String, Long> unsupported,
    List<Diagnostic> diagnostics) {}
