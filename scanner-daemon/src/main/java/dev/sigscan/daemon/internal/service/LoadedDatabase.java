package dev.sigscan.daemon.internal.service;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import dev.sigscan.Database;

/** A database, with the paths it came from and the time at which it went into service. */
public record LoadedDatabase(Database database, List<Path> sources, Instant loaded) {}
