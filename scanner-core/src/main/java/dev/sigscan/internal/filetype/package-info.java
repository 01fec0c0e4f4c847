/** What kind of file a content is. */
@NullMarked
package dev.sigscan.internal.filetype;

import org.jspecify.annotations.NullMarked;
