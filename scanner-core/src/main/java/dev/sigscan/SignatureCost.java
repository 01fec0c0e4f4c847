package dev.sigscan;

/**
 * The time that scans have spent on one signature, beyond the search that all signatures share.
 *
 * @param signature its name, which is untrusted text
 * @param contents in how many files, members and views it had to be decided
 */
public record SignatureCost(String signature, long nanos, long contents) {}
