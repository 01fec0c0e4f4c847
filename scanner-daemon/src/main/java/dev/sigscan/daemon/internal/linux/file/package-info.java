/** Opens, lists and watches files by descriptor, and with another user's permissions. */
@NullMarked
package dev.sigscan.daemon.internal.linux.file;

import org.jspecify.annotations.NullMarked;
