/** Finding files, scanning them by name and writing their reports; shared by every front door. */
@NullMarked
package dev.sigscan.daemon.internal.files;

import org.jspecify.annotations.NullMarked;
