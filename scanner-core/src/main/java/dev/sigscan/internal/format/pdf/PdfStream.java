package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.format.pdf.syntax.PdfIndex.ObjectHeader;
import dev.sigscan.internal.format.pdf.syntax.PdfValue.PdfDictionary;

/**
 * A stream object of a PDF, before it is decoded: its dictionary, and where it lies.
 *
 * @param keyword the position of "stream"
 * @param owned whether an object leads up to it
 */
record PdfStream(ObjectHeader header, PdfDictionary dictionary, long keyword, boolean owned) {
  boolean holdsObjects() {
    return dictionary.has("First");
  }
}
