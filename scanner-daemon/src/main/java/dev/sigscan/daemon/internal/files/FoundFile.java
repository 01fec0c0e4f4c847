package dev.sigscan.daemon.internal.files;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Something that a walk found and that is owed a report.
 *
 * @param path the walk's root, joined with the names below it
 * @param named whether it is the root itself, which may be a symbolic link
 * @param failure why it could not be examined or listed, if so
 */
public record FoundFile(Path path, boolean named, @Nullable IOException failure) {}
