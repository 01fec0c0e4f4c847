/** Office documents and Outlook messages. */
@NullMarked
package dev.sigscan.internal.format.office;

import org.jspecify.annotations.NullMarked;
