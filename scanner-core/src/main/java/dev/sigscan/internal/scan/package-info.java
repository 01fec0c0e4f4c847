/** One scan from content to report. */
@NullMarked
package dev.sigscan.internal.scan;

import org.jspecify.annotations.NullMarked;
