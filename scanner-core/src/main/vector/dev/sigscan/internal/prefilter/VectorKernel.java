package dev.sigscan.internal.prefilter;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loop of a {@link VectorPass}. It is compiled apart, since javac warns of the module. */
final class VectorKernel implements VectorPass.Kernel {
  private static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_PREFERRED;

  @Override
  public int width() {
    return SPECIES.length();
  }

  @Override
  public int gather(byte[] bytes, int from, int to, PrefixMask prefix, int[] places, int[] out) {
    int first = places[0];
    int second = places[1];
    int third = places[2];
    byte firstValue = (byte) prefix.value(first);
    byte secondValue = (byte) prefix.value(second);
    byte thirdValue = (byte) prefix.value(third);
    byte firstMask = (byte) prefix.mask(first);
    byte secondMask = (byte) prefix.mask(second);
    byte thirdMask = (byte) prefix.mask(third);
    int count = 0;
    for (int at = from; at < to; at += SPECIES.length()) {
      if (ByteVector.fromArray(SPECIES, bytes, at + first)
          .lanewise(VectorOperators.XOR, firstValue)
          .and(firstMask)
          .or(
              ByteVector.fromArray(SPECIES, bytes, at + second)
                  .lanewise(VectorOperators.XOR, secondValue)
                  .and(secondMask))
          .or(
              ByteVector.fromArray(SPECIES, bytes, at + third)
                  .lanewise(VectorOperators.XOR, thirdValue)
                  .and(thirdMask))
          .eq((byte) 0)
          .anyTrue()) {
        out[count++] = at;
      }
    }
    return count;
  }
}
