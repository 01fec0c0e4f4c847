/** The formats that hold other contents. */
@NullMarked
package dev.sigscan.internal.format;

import org.jspecify.annotations.NullMarked;
