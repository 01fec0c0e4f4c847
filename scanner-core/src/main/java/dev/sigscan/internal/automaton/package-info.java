/** The Aho-Corasick automaton: its trie, suffix links, exit links and counts. */
@NullMarked
package dev.sigscan.internal.automaton;

import org.jspecify.annotations.NullMarked;
