/** What every front door calls: the database in service, the workers and the events. */
@NullMarked
package dev.sigscan.daemon.internal.service;

import org.jspecify.annotations.NullMarked;
