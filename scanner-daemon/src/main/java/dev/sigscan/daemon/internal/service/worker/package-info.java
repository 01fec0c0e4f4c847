/** The threads that scan, and the watchdog that answers for a stuck one. */
@NullMarked
package dev.sigscan.daemon.internal.service.worker;

import org.jspecify.annotations.NullMarked;
