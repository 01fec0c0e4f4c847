package dev.sigscan.internal.module;

import static dev.sigscan.internal.module.ValueType.Scalar.FLOAT;
import static dev.sigscan.internal.module.ValueType.Scalar.INTEGER;

import dev.sigscan.internal.module.RangeCache.Measure;
import dev.sigscan.internal.module.ValueType.Scalar;
import java.util.function.BiFunction;

/** YARA's {@code math} module: byte statistics such as entropy, and a little arithmetic. */
final class MathModule {
  private static final Measure<ByteHistogram> HISTOGRAM = ByteHistogram::of;
  private static final Measure<Double> CORRELATION =
      bytes -> Randomness.serialCorrelation(bytes, false);
  private static final Measure<Double> PI = Randomness::monteCarloPi;
  private static final int WHOLE_FILE = -1;

  static final ModuleSchema<RangeCache> SCHEMA =
      new ModuleSchema<RangeCache>()
          .scalar("MEAN_BYTES", FLOAT, file -> 127.5)
          .define("entropy(s)", FLOAT, (file, a) -> ByteHistogram.of(a.content(0)).entropy())
          .define("mean(s)", FLOAT, (file, a) -> ByteHistogram.ofSigned(a.content(0)).mean())
          .define(
              "deviation(sf)",
              FLOAT,
              (file, a) -> ByteHistogram.ofSigned(a.content(0)).deviation(a.real(1)))
          .define(
              "serial_correlation(s)",
              FLOAT,
              (file, a) -> Randomness.serialCorrelation(a.content(0), true))
          .define(
              "serial_correlation(ii)",
              FLOAT,
              (file, a) -> file.measure(CORRELATION, a.integer(0), a.integer(1)))
          .define("monte_carlo_pi(s)", FLOAT, (file, a) -> Randomness.monteCarloPi(a.content(0)))
          .define(
              "monte_carlo_pi(ii)",
              FLOAT,
              (file, a) -> file.measure(PI, a.integer(0), a.integer(1)))
          .define(
              "in_range(fff)",
              INTEGER,
              (file, a) -> a.real(0) >= a.real(1) && a.real(0) <= a.real(2))
          .define("min(ii)", INTEGER, (file, a) -> a.integer(firstIsLess(a) ? 0 : 1))
          .define("max(ii)", INTEGER, (file, a) -> a.integer(firstIsLess(a) ? 1 : 0))
          .define("to_number(b)", INTEGER, (file, a) -> a.integer(0) != 0)
          .define("abs(i)", INTEGER, (file, a) -> Math.abs(a.integer(0)));

  static {
    statistic("entropy(ii)", FLOAT, 0, (bytes, a) -> bytes.entropy());
    statistic("mean(ii)", FLOAT, 0, (bytes, a) -> bytes.mean());
    statistic("deviation(iif)", FLOAT, 0, (bytes, a) -> bytes.deviation(a.real(2)));
    statistic("count(iii)", INTEGER, 1, (bytes, a) -> bytes.count(a.integer(0)));
    statistic("count(i)", INTEGER, WHOLE_FILE, (bytes, a) -> bytes.count(a.integer(0)));
    statistic("percentage(iii)", FLOAT, 1, (bytes, a) -> bytes.share(a.integer(0)));
    statistic("percentage(i)", FLOAT, WHOLE_FILE, (bytes, a) -> bytes.share(a.integer(0)));
    statistic("mode(ii)", INTEGER, 0, (bytes, a) -> bytes.mode());
    statistic("mode()", INTEGER, WHOLE_FILE, (bytes, a) -> bytes.mode());
  }

  private MathModule() {}

  /** Defines a function of the range whose offset and size start at argument {@code rangeAt}. */
  private static void statistic(
      String signature,
      Scalar result,
      int rangeAt,
      BiFunction<ByteHistogram, CallArguments, Object> body) {
    SCHEMA.define(
        signature,
        result,
        (file, a) -> {
          ByteHistogram bytes =
              rangeAt == WHOLE_FILE
                  ? file.measure(HISTOGRAM, 0, Long.MAX_VALUE)
                  : file.measure(HISTOGRAM, a.integer(rangeAt), a.integer(rangeAt + 1));
          return bytes == null ? null : body.apply(bytes, a);
        });
  }

  private static boolean firstIsLess(CallArguments arguments) {
    return Long.compareUnsigned(arguments.integer(0), arguments.integer(1)) < 0;
  }
}
