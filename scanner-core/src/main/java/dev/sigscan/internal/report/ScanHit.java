package dev.sigscan.internal.report;

import dev.sigscan.Hit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A hit. */
public record ScanHit(
    String signature,
    long offset,
    long length,
    OptionalLong count,
    List<String> member,
    Optional<String> view)
    implements Hit {}
