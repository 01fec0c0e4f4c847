package dev.sigscan.internal.scan;

import dev.sigscan.ScanOptions;
import java.util.Optional;

/** What all threads of one scan share. */
record SharedScan(
    ScanEngine engine,
    ScanOptions options,
    Findings findings,
    UnpackBudget budget,
    PartSequence parts,
    Optional<MemberHelpers> helpers) {}
