package dev.sigscan.daemon.internal.files;

import dev.sigscan.Report;
import java.nio.file.Path;

/** A file's report, with the path by which the file was reached. */
public record FileReport(Path path, Report report) {}
