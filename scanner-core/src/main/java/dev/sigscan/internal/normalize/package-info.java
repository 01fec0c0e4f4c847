/** The normalised views of text and HTML that ClamAV signatures are written against. */
@NullMarked
package dev.sigscan.internal.normalize;

import org.jspecify.annotations.NullMarked;
