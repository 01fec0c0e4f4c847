/** RTF, with the objects and the HTML that it can hold. */
@NullMarked
package dev.sigscan.internal.format.office.rtf;

import org.jspecify.annotations.NullMarked;
