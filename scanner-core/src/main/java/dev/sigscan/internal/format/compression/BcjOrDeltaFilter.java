package dev.sigscan.internal.format.compression;

import dev.sigscan.internal.format.io.SalvagingStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.io.function.IOConsumer;
import org.tukaani.xz.ARM64Options;
import org.tukaani.xz.ARMOptions;
import org.tukaani.xz.ARMThumbOptions;
import org.tukaani.xz.DeltaOptions;
import org.tukaani.xz.FilterOptions;
import org.tukaani.xz.IA64Options;
import org.tukaani.xz.PowerPCOptions;
import org.tukaani.xz.RISCVOptions;
import org.tukaani.xz.SPARCOptions;
import org.tukaani.xz.X86Options;

/**
 * The branch converters (BCJ) and the delta filter, which xz and 7z run before they compress, with
 * the number that each format gives them.
 */
public enum BcjOrDeltaFilter {
  DELTA(3, 3),
  X86(4, 0x03030103),
  POWERPC(5, 0x03030205),
  IA64(6, 0x03030401),
  ARM(7, 0x03030501),
  ARM_THUMB(8, 0x03030701),
  SPARC(9, 0x03030805),
  ARM64(10, 10),
  RISCV(11, 11);

  private final int inXz;
  private final int inSevenZip;

  BcjOrDeltaFilter(int inXz, int inSevenZip) {
    this.inXz = inXz;
    this.inSevenZip = inSevenZip;
  }

  static Optional<BcjOrDeltaFilter> ofXz(long id) {
    return Arrays.stream(values()).filter(filter -> filter.inXz == id).findFirst();
  }

  /** 7z knows both numbers. */
  public static Optional<BcjOrDeltaFilter> ofSevenZip(long id) {
    return Arrays.stream(values())
        .filter(filter -> filter.inSevenZip == id || filter.inXz == id)
        .findFirst();
  }

  /** The properties are Delta's distance, or the address at which the code starts. */
  public InputStream undo(InputStream in, byte[] properties) {
    int value =
        ByteBuffer.wrap(Arrays.copyOf(properties, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt();
    return new SalvagingStream(() -> options(value).getInputStream(in));
  }

  private FilterOptions options(int value) throws IOException {
    return switch (this) {
      case DELTA -> new DeltaOptions((value & 0xff) + 1);
      case X86 -> with(new X86Options(), options -> options.setStartOffset(value));
      case POWERPC -> with(new PowerPCOptions(), options -> options.setStartOffset(value));
      case IA64 -> with(new IA64Options(), options -> options.setStartOffset(value));
      case ARM -> with(new ARMOptions(), options -> options.setStartOffset(value));
      case ARM_THUMB -> with(new ARMThumbOptions(), options -> options.setStartOffset(value));
      case SPARC -> with(new SPARCOptions(), options -> options.setStartOffset(value));
      case ARM64 -> with(new ARM64Options(), options -> options.setStartOffset(value));
      case RISCV -> with(new RISCVOptions(), options -> options.setStartOffset(value));
    };
  }

  /** The class that declares their common setter is not public. */
  private static <T extends FilterOptions> T with(T options, IOConsumer<T> setter)
      throws IOException {
    setter.accept(options);
    return options;
  }
}
