/** Opens OLE2 and PDF documents. */
@NullMarked
package dev.sigscan.internal.unpack.document;

import org.jspecify.annotations.NullMarked;
