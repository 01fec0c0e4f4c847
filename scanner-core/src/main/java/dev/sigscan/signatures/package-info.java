/**
 * The public API for tools that work on signatures: {@link dev.sigscan.signatures.SignatureFiles}
 * lists and describes them, {@link dev.sigscan.signatures.SignatureReview} warns of doubtful ones,
 * and {@link dev.sigscan.signatures.TestFiles} makes harmless files to try them on.
 */
@NullMarked
package dev.sigscan.signatures;

import org.jspecify.annotations.NullMarked;
