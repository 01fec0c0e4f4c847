/** The list of all formats, and the search for their files inside other content. */
@NullMarked
package dev.sigscan.internal.format.registry;

import org.jspecify.annotations.NullMarked;
