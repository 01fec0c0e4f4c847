package dev.sigscan.internal.load;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;

/**
 * One signature file as it was loaded: a source, or a member of one.
 *
 * @param size its length in bytes
 * @param digest the SHA-256 of those bytes, in hexadecimal
 * @param entries how many signatures and list entries it gave
 */
public record Part(Path source, String name, long size, String digest, long entries) {
  static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }
}
