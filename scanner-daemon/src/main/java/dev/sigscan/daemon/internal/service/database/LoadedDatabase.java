package dev.sigscan.daemon.internal.service.database;

import dev.sigscan.Database;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A database, with the paths it came from and the time at which it went into service. */
public record LoadedDatabase(
    Database database, List<Path> sources, Instant loaded, Optional<InstalledBundle> bundle) {}
