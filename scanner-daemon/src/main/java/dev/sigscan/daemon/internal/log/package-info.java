/** What the daemon logs of scans, and the log file and syslog of a clamd.conf. */
@NullMarked
package dev.sigscan.daemon.internal.log;

import org.jspecify.annotations.NullMarked;
