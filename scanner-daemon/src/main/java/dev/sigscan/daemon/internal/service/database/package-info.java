/** The database in service, and its reloads. */
@NullMarked
package dev.sigscan.daemon.internal.service.database;

import org.jspecify.annotations.NullMarked;
