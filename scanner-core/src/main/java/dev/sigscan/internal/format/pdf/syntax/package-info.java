/** Parses the objects of a PDF, and finds them in the file. */
@NullMarked
package dev.sigscan.internal.format.pdf.syntax;

import org.jspecify.annotations.NullMarked;
