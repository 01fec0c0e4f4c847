/** What is done about watched files that are not clean: the audit log, hooks and quarantine. */
@NullMarked
package dev.sigscan.daemon.internal.action;

import org.jspecify.annotations.NullMarked;
