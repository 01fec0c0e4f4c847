/** The values behind the public report interfaces. */
@NullMarked
package dev.sigscan.internal.report;

import org.jspecify.annotations.NullMarked;
