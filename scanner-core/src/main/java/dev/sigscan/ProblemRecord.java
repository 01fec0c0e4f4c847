package dev.sigscan;

import java.util.List;
import java.util.Optional;

/** The values of a problem. It is not public, so that problems can gain fields. */
record ProblemRecord(String code, String message, List<String> member, Optional<String> container)
    implements Problem {}
