/** YARA's regular expressions: parsed, spelled for Joni, and given needles for the automaton. */
@NullMarked
package dev.sigscan.internal.signature.yara.regex;

import org.jspecify.annotations.NullMarked;
