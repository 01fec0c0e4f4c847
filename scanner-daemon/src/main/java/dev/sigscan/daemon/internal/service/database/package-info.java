/** Where the database in service came from, and whether its files have changed. */
@NullMarked
package dev.sigscan.daemon.internal.service.database;

import org.jspecify.annotations.NullMarked;
