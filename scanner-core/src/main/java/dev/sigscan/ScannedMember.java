package dev.sigscan;

import java.util.List;

/**
 * A member that a scan opened.
 *
 * @param member the names that lead to it, from the outside in. They are untrusted text
 * @param type what it was taken for, such as {@code zip}, {@code pe}, {@code text} or {@code
 *     binary}
 * @param size its size in bytes, once unpacked
 * @param sha256 its digest, in lower-case hex
 */
public record ScannedMember(List<String> member, String type, long size, String sha256) {
  /** Copies the names. */
  public ScannedMember {
    member = List.copyOf(member);
  }
}
