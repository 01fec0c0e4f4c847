package dev.sigscan.internal.signature;

import dev.sigscan.internal.filetype.FileType;

/** One entry of a signature file. */
public sealed interface Signature
    permits Rule,
        HashSignature,
        MemberRule,
        Signature.Ignore,
        Signature.MacroMember,
        Signature.Magic,
        Signature.TypeMarker {
  /** Switches off the signatures of one name; given a checksum, only while a line has that MD5. */
  record Ignore(String name, String checksum) implements Signature {}

  /** A pattern that logical signatures refer to by its group, and that is no hit on its own. */
  record MacroMember(int group, Pattern pattern) implements Signature {}

  /** Bytes at a fixed place that decide a content's type. */
  record Magic(long offset, Bytes bytes, FileType type) implements Signature {}

  /** A pattern near the start that gives otherwise plain content a further type. */
  record TypeMarker(Pattern pattern, FileType type) implements Signature {}
}
