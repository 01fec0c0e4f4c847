package dev.sigscan.daemon.internal.config;

import java.nio.file.Path;

/** One entry of the {@code watch} list. */
public record WatchedFolder(Path path) {}
