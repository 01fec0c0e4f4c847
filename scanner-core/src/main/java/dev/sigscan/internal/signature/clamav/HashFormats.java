package dev.sigscan.internal.signature.clamav;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import dev.sigscan.internal.signature.SignatureSink;
import dev.sigscan.internal.signature.SyntaxException;
import java.util.HexFormat;
import java.util.List;

/** The lines of {@code .hdb} and {@code .hsb} files. */
public final class HashFormats {
  private HashFormats() {}

  public static void file(Field line, SignatureSink sink) throws SyntaxException {
    List<Field> fields = line.split(':', 3, 5, "Hash:Size:Name[:MinLevel[:MaxLevel]]");
    if (!EngineLevel.admits(fields, 3)) {
      sink.unsupported(EngineLevel.OTHER_ENGINE);
      return;
    }
    Field hash = fields.get(0);
    Field size = fields.get(1);
    sink.hash(
        new HashSignature(
            fields.get(2).name(),
            algorithm(hash),
            digest(hash),
            size.is("*") ? HashSignature.ANY_SIZE : size.number("the size")));
  }

  private static HashAlgorithm algorithm(Field hash) throws SyntaxException {
    for (HashAlgorithm algorithm : HashAlgorithm.values()) {
      if (hash.length() == 2 * algorithm.length()) {
        return algorithm;
      }
    }
    throw hash.fault(
        "a hash has 32 (MD5), 40 (SHA-1) or 64 (SHA-256) hex digits, not " + hash.length());
  }

  private static byte[] digest(Field hash) throws SyntaxException {
    try {
      return HexFormat.of().parseHex(hash.line(), hash.from(), hash.to());
    } catch (IllegalArgumentException e) {
      throw hash.fault("the hash holds a character that is not a hex digit");
    }
  }
}
