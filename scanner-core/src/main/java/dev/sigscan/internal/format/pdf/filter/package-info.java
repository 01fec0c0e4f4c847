/** The filters that encode a PDF's streams. */
@NullMarked
package dev.sigscan.internal.format.pdf.filter;

import org.jspecify.annotations.NullMarked;
