/** Encrypted data, and the signed messages that share its formats. */
@NullMarked
package dev.sigscan.internal.format.encryption;

import org.jspecify.annotations.NullMarked;
