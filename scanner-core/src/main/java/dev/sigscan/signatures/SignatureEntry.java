package dev.sigscan.signatures;

import dev.sigscan.internal.authoring.SignatureText;
import dev.sigscan.internal.load.source.SignatureCatalog;
import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.MemberRule;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Signature;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.signature.clamav.LineText;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** A signature, or an entry of an allow or ignore list, as it stands in its file. Immutable. */
public final class SignatureEntry {
  /** What an entry does. */
  public enum Kind {
    /** Matches bytes: a body or logical signature, or a YARA rule. */
    PATTERN,
    /** Matches the digest of a file, or of a part of a program. */
    HASH,
    /** Matches what an archive says about a member. */
    MEMBER,
    /** Declares the file with a digest clean. */
    ALLOW,
    /** Switches off the signatures of a name. */
    IGNORE
  }

  private final SignatureCatalog.Entry entry;
  private final String name;

  private SignatureEntry(SignatureCatalog.Entry entry, String name) {
    this.entry = entry;
    this.name = name;
  }

  /** Empty for what only supports other signatures, such as a type rule. */
  static Optional<SignatureEntry> of(SignatureCatalog.Entry entry) {
    String name = entry.name();
    if (entry.signature() instanceof Signature.Ignore ignore) {
      name = ignore.name();
    } else if (entry.signature() instanceof HashSignature hash) {
      name = hash.name();
    }
    return Optional.ofNullable(name).map(known -> new SignatureEntry(entry, known));
  }

  /** The name, as hits show it. It is untrusted text. */
  public String name() {
    return name;
  }

  /** What the entry does. */
  public Kind kind() {
    if (signature() instanceof HashSignature hash) {
      return hash.kind() == HashSignature.Kind.ALLOWED_FILE ? Kind.ALLOW : Kind.HASH;
    } else if (signature() instanceof Signature.Ignore) {
      return Kind.IGNORE;
    }
    return signature() instanceof MemberRule ? Kind.MEMBER : Kind.PATTERN;
  }

  /** Whether a match is a hit, which it is not for the entries of lists. */
  public boolean givesHits() {
    return entry.name() != null;
  }

  /** The path of its file. */
  public String file() {
    return entry.file();
  }

  /** Its line, from 1. */
  public int line() {
    return entry.line();
  }

  /** Its line as written; empty in formats that are not made of lines. It is untrusted text. */
  public String text() {
    return LineText.decoded(entry.text());
  }

  /**
   * The digest in lower-case hex: what a hash or an allow entry matches, or the MD5 of the one line
   * that an ignore entry is limited to.
   */
  public Optional<String> hash() {
    if (signature() instanceof Signature.Ignore ignore) {
      return Optional.of(ignore.checksum()).filter(checksum -> !checksum.isEmpty());
    }
    return signature() instanceof HashSignature hash
        ? Optional.of(HexFormat.of().formatHex(hash.digest()))
        : Optional.empty();
  }

  /** What it matches, in lines of words for people. They may quote untrusted text. */
  public List<String> describe() {
    return SignatureText.of(signature());
  }

  /** How many bytes its first pattern spells out in full; empty if it does not begin with one. */
  public OptionalLong fixedBytes() {
    return signature() instanceof Rule rule
            && !rule.terms().isEmpty()
            && rule.terms().get(0) instanceof Term.Patterns term
        ? OptionalLong.of(fixedBytes(term.variants().get(0).elements()))
        : OptionalLong.empty();
  }

  private static long fixedBytes(List<Element> elements) {
    long count = 0;
    for (Element element : elements) {
      if (element instanceof MaskedBytes bytes) {
        count += IntStream.range(0, bytes.length()).filter(bytes::isKnown).count();
      } else if (element instanceof Element.Choice choice && !choice.negated()) {
        count += choice.options().stream().mapToLong(SignatureEntry::fixedBytes).min().orElse(0);
      }
    }
    return count;
  }

  Signature signature() {
    return entry.signature();
  }
}
