package dev.sigscan;

import java.time.Instant;

/**
 * The edition of a feed, from the header of one of ClamAV's .cvd or .cld containers.
 *
 * @param name the file's name less its ending, such as "daily"
 */
public record FeedVersion(String name, long version, Instant built) {}
