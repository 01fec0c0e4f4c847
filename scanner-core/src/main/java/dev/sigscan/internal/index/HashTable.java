package dev.sigscan.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.signature.HashAlgorithm;
import dev.sigscan.internal.signature.HashSignature;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The hash signatures of one algorithm, in flat sorted arrays. Immutable. */
public final class HashTable {
  private final int digestLength;
  private final byte[] digests;
  private final long[] sizes;
  private final byte[] names;
  private final int[] nameEnds;

  /** A digest's first four bytes above its entry's number, sorted. */
  private final long[] keys;

  private final long[] distinctSizes;

  private HashTable(Builder builder) {
    digestLength = builder.digestLength;
    digests = builder.digests.toByteArray();
    sizes = builder.sizes.build().toArray();
    names = builder.names.toByteArray();
    nameEnds = builder.nameEnds.build().toArray();
    keys = new long[sizes.length];
    Arrays.setAll(keys, entry -> key(digests, entry * digestLength) | entry);
    Arrays.sort(keys);
    distinctSizes = distinct(sizes);
  }

  /** Whether content of this size could match, and so is worth hashing. */
  public boolean wants(long size) {
    return Arrays.binarySearch(distinctSizes, size) >= 0
        || (distinctSizes.length > 0 && distinctSizes[0] == HashSignature.ANY_SIZE);
  }

  /** The names of the signatures that match. */
  public List<String> find(byte[] digest, long size) {
    List<String> found = new ArrayList<>(0);
    long key = key(digest, 0);
    int place = Arrays.binarySearch(keys, key);
    for (int i = place < 0 ? ~place : place; i < keys.length && keys[i] >> 32 == key >> 32; i++) {
      int entry = (int) keys[i];
      int at = entry * digestLength;
      if ((sizes[entry] == size || sizes[entry] == HashSignature.ANY_SIZE)
          && Arrays.equals(digests, at, at + digestLength, digest, 0, digest.length)) {
        int start = entry == 0 ? 0 : nameEnds[entry - 1];
        found.add(new String(names, start, nameEnds[entry] - start, UTF_8));
      }
    }
    return found;
  }

  private static long key(byte[] digests, int at) {
    return (long) ByteBuffer.wrap(digests).getInt(at) << 32;
  }

  private static long[] distinct(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    int kept = 0;
    for (long value : sorted) {
      if (kept == 0 || sorted[kept - 1] != value) {
        sorted[kept++] = value;
      }
    }
    return Arrays.copyOf(sorted, kept);
  }

  /** Collects signatures without keeping an object for each. */
  public static final class Builder {
    private final int digestLength;
    private final ByteArrayOutputStream digests = new ByteArrayOutputStream();
    private final LongStream.Builder sizes = LongStream.builder();
    private final ByteArrayOutputStream names = new ByteArrayOutputStream();
    private final IntStream.Builder nameEnds = IntStream.builder();

    public Builder(HashAlgorithm algorithm) {
      digestLength = algorithm.length();
    }

    public void add(HashSignature signature) {
      digests.writeBytes(signature.digest());
      sizes.add(signature.size());
      names.writeBytes(signature.name().getBytes(UTF_8));
      nameEnds.add(names.size());
    }

    public HashTable build() {
      return new HashTable(this);
    }
  }
}
