/** Reading text that people typed, and showing text that nobody trusts. */
@NullMarked
package dev.sigscan.internal.text;

import org.jspecify.annotations.NullMarked;
