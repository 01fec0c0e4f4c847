/** The parser of sigscan's own signature format. */
@NullMarked
package dev.sigscan.internal.signature.yaml;

import org.jspecify.annotations.NullMarked;
