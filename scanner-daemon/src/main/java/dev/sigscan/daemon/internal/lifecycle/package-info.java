/** Puts the parts of a daemon together, and starts and stops them in order. */
@NullMarked
package dev.sigscan.daemon.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
