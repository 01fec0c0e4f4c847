package dev.sigscan.internal.automaton;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loop of a {@link VectorLane}. It is compiled apart, since javac warns of the module. */
final class VectorKernel implements VectorLane.Kernel {
  private static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_PREFERRED;

  @Override
  public int width() {
    return SPECIES.length();
  }

  @Override
  public int gather(byte[] bytes, int from, int to, Glimpse glimpse, int[] places, int[] out) {
    int first = places[0];
    int second = places[1];
    int third = places[2];
    byte firstValue = (byte) glimpse.value(first);
    byte secondValue = (byte) glimpse.value(second);
    byte thirdValue = (byte) glimpse.value(third);
    byte firstMask = (byte) glimpse.mask(first);
    byte secondMask = (byte) glimpse.mask(second);
    byte thirdMask = (byte) glimpse.mask(third);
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
