package dev.sigscan.internal.format;

/** A format that recognises a content, and how sure it is. */
public record FormatMatch(Format format, Recognition recognition) {}
