/** YARA's modules: what rules may ask about a content besides its patterns. */
@NullMarked
package dev.sigscan.internal.module;

import org.jspecify.annotations.NullMarked;
