package dev.sigscan;

import java.nio.file.Path;

/**
 * One signature file as it was loaded: a source, a member of a container, or an included file.
 *
 * @param source the file on disk
 * @param name its path, as diagnostics show it
 * @param size its length in bytes
 * @param digest the SHA-256 of those bytes, in hexadecimal
 * @param entries how many signatures and list entries it gave
 */
public record LoadedFile(Path source, String name, long size, String digest, long entries) {}
