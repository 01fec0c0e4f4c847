/** For signature authors: warnings, descriptions in words, and harmless test files. */
@NullMarked
package dev.sigscan.internal.authoring;

import org.jspecify.annotations.NullMarked;
