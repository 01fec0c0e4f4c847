package dev.sigscan.internal.module;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Digests;
import dev.sigscan.internal.module.ValueType.Scalar;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** YARA's {@code hash} module: digests and checksums of a range of the file, or of a string. */
final class HashModule {
  static final ModuleSchema<RangeCache> SCHEMA = new ModuleSchema<>();

  static {
    define("md5", Scalar.STRING, bytes -> digest("MD5", bytes));
    define("sha1", Scalar.STRING, bytes -> digest("SHA-1", bytes));
    define("sha256", Scalar.STRING, bytes -> digest("SHA-256", bytes));
    define("checksum32", Scalar.INTEGER, bytes -> ByteHistogram.of(bytes).sum() & 0xffffffffL);
    define("crc32", Scalar.INTEGER, HashModule::crc32);
  }

  private HashModule() {}

  private static void define(String name, Scalar result, RangeCache.Measure<Object> measure) {
    SCHEMA
        .define(
            name.concat("(ii)"),
            result,
            (file, a) -> file.measure(measure, a.integer(0), a.integer(1)))
        .define(name.concat("(s)"), result, (file, a) -> measure.of(a.content(0)));
  }

  static String digest(String algorithm, Content content) throws IOException {
    MessageDigest digest = Digests.newDigest(algorithm);
    RangeCache.stream(content, (bytes, length) -> digest.update(bytes, 0, length));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static long crc32(Content content) throws IOException {
    CRC32 crc = new CRC32();
    RangeCache.stream(content, (bytes, length) -> crc.update(bytes, 0, length));
    return crc.getValue();
  }
}
