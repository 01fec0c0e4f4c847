/** Mail, and the encodings that carry files in text. */
@NullMarked
package dev.sigscan.internal.unpack.mail;

import org.jspecify.annotations.NullMarked;
