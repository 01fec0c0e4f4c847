package dev.sigscan.daemon.internal.cli.db;

import picocli.CommandLine.Command;

/** {@code sigscan db}, which only groups its subcommands. */
@Command(name = "db", description = "Works with signature files.")
public final class DbCommand {}
