/** The formats that hold other contents. */
@NullMarked
package dev.sigscan.internal.unpack;

import org.jspecify.annotations.NullMarked;
