/** Mail, read in each way that mail clients read it. */
@NullMarked
package dev.sigscan.internal.format.mail;

import org.jspecify.annotations.NullMarked;
