package dev.sigscan.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.store.ArrayReader;
import dev.sigscan.internal.store.ArrayWriter;
import dev.sigscan.internal.store.IntList;
import dev.sigscan.internal.store.VarintBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A numbered list of values that stay serialised, in a mapped file if possible, and become objects
 * when they are asked for. Thread-safe.
 */
public final class LazyTable<T> {
  /** Bounds the unpacked values, whatever the scanned contents ask for. */
  private static final int MOST_KEPT = 1 << 16;

  private record Kept<T>(int number, T value) {}

  private final Class<T> type;
  private final ModelTypes types;
  private final int[] starts;
  private final ByteBuffer packed;
  private final AtomicReferenceArray<@Nullable Kept<T>> kept;

  private LazyTable(Class<T> type, ModelTypes types, int[] starts, ByteBuffer packed) {
    this.type = type;
    this.types = types;
    this.starts = starts;
    this.packed = packed;
    kept =
        new AtomicReferenceArray<>(
            Math.min(MOST_KEPT, Integer.highestOneBit(2 * starts.length + 1)));
  }

  public static <T> LazyTable<T> of(Class<T> type, List<? extends T> values) {
    Builder<T> builder = new Builder<>(type);
    values.forEach(builder::add);
    return builder.build();
  }

  public static <T> LazyTable<T> read(Class<T> type, ArrayReader in) throws IOException {
    return new LazyTable<>(
        type,
        new ModelTypes(new String(in.bytes(), UTF_8).lines().toList()),
        in.ints(),
        in.mapped());
  }

  public void write(ArrayWriter out) throws IOException {
    out.write(String.join("\n", types.names()).getBytes(UTF_8));
    out.write(starts);
    out.write(packed);
  }

  public int size() {
    return starts.length;
  }

  public T get(int number) {
    int slot = number & (kept.length() - 1);
    Kept<T> entry = kept.get(slot);
    if (entry == null || entry.number() != number) {
      entry =
          new Kept<>(
              number,
              type.cast(ModelCodec.unpack(types, packed.duplicate().position(starts[number]))));
      kept.lazySet(slot, entry);
    }
    return entry.value();
  }

  public List<T> all() {
    return IntStream.range(0, size()).mapToObj(this::get).toList();
  }

  /** Packs values as they come, so that they need not be held. */
  static final class Builder<T> {
    private final Class<T> type;
    private final ModelTypes types = new ModelTypes(List.of());
    private final VarintBuffer packed = new VarintBuffer();
    private final ModelCodec codec = new ModelCodec(types, packed);
    private final IntList starts = new IntList();

    /** An open hash table for {@link #addOnce}: a checksum above a value's number plus one. */
    private long[] slots = new long[16];

    Builder(Class<T> type) {
      this.type = type;
    }

    int size() {
      return starts.size();
    }

    /** Returns the value's number. */
    int add(T value) {
      starts.add(packed.size());
      codec.pack(value);
      return size() - 1;
    }

    /** Returns the number of an equal value, if this method has added one. */
    int addOnce(T value) {
      int number = add(value);
      CRC32C checksum = new CRC32C();
      checksum.update(bytesOf(number));
      long entry = checksum.getValue() << Integer.SIZE | (number + 1);
      int slot = home(entry);
      for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
        int other = (int) slots[slot] - 1;
        if ((slots[slot] ^ entry) >>> Integer.SIZE == 0 && bytesOf(other).equals(bytesOf(number))) {
          packed.truncate(starts.removeLast());
          return other;
        }
      }
      slots[slot] = entry;
      if (2 * size() > slots.length) {
        grow();
      }
      return number;
    }

    private void grow() {
      long[] entries = slots;
      slots = new long[4 * entries.length];
      for (long entry : entries) {
        int slot = home(entry);
        while (entry != 0 && slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] |= entry;
      }
    }

    private int home(long entry) {
      return (int) (entry >>> Integer.SIZE) & (slots.length - 1);
    }

    private ByteBuffer bytesOf(int number) {
      return packed.view(
          starts.get(number), number + 1 < size() ? starts.get(number + 1) : packed.size());
    }

    LazyTable<T> build() {
      return new LazyTable<>(type, types, starts.toArray(), packed.toBuffer());
    }
  }
}
