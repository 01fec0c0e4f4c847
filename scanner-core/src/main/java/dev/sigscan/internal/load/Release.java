package dev.sigscan.internal.load;

import java.time.Instant;

/**
 * The edition of a feed, from the header of one of ClamAV's .cvd or .cld containers.
 *
 * @param name the file's name less its ending, such as "daily"
 */
public record Release(String name, long version, Instant built) {}
