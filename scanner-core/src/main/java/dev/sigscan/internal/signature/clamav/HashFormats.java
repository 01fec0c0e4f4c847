package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.parse.SignatureSink;
import dev.sigscan.internal.signature.parse.SyntaxException;
import java.util.HexFormat;
import java.util.List;

/** The lines of the files of hashes. */
public final class HashFormats {
  private HashFormats() {}

  public static LineFormat.Parser of(HashSignature.Kind kind) {
    return (line, sink) -> parse(kind, line, sink);
  }

  private static void parse(HashSignature.Kind kind, LineField line, SignatureSink sink)
      throws SyntaxException {
    boolean sizeFirst = kind == HashSignature.Kind.PE_SECTION;
    List<LineField> fields =
        line.split(
            ':',
            3,
            5,
            sizeFirst
                ? "Size:Hash:Name[:MinLevel[:MaxLevel]]"
                : "Hash:Size:Name[:MinLevel[:MaxLevel]]");
    if (!EngineLevel.admits(fields, 3)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
      return;
    }
    LineField hash = fields.get(sizeFirst ? 1 : 0);
    LineField size = fields.get(sizeFirst ? 0 : 1);
    long bytes = size.is("*") ? HashSignature.ANY_SIZE : size.number("the size");
    sink.add(new HashSignature(fields.get(2).name(), kind, algorithm(hash), digest(hash), bytes));
  }

  private static HashAlgorithm algorithm(LineField hash) throws SyntaxException {
    for (HashAlgorithm algorithm : HashAlgorithm.values()) {
      if (hash.length() == 2 * algorithm.length()) {
        return algorithm;
      }
    }
    throw hash.fault(
        "a hash has 32 (MD5), 40 (SHA-1) or 64 (SHA-256) hex digits, not " + hash.length());
  }

  private static byte[] digest(LineField hash) throws SyntaxException {
    try {
      return HexFormat.of().parseHex(hash.line(), hash.from(), hash.to());
    } catch (IllegalArgumentException e) {
      throw hash.fault("the hash holds a character that is not a hex digit");
    }
  }
}
