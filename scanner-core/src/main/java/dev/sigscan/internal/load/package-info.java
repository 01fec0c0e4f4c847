/** Finds signature files and reads each with its format's parser. */
@NullMarked
package dev.sigscan.internal.load;

import org.jspecify.annotations.NullMarked;
