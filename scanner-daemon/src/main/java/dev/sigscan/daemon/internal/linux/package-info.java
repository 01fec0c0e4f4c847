/** The few system calls that Java lacks, and file names as the kernel sees them. */
@NullMarked
package dev.sigscan.daemon.internal.linux;

import org.jspecify.annotations.NullMarked;
