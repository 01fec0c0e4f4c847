/** Regular expressions over bytes, run by Joni under limits. */
@NullMarked
package dev.sigscan.internal.regex;

import org.jspecify.annotations.NullMarked;
