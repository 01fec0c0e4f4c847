/** Takes infected files away, keeps them inert, and gives them back. */
@NullMarked
package dev.sigscan.daemon.internal.quarantine;

import org.jspecify.annotations.NullMarked;
