/** Benchmarks and generators, run by the scripts in {@code bench/}. Not part of the product. */
@NullMarked
package dev.sigscan.bench;

import org.jspecify.annotations.NullMarked;
