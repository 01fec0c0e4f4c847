/** The expressions in which YARA states when a rule matches. */
@NullMarked
package dev.sigscan.internal.signature.formula;

import org.jspecify.annotations.NullMarked;
