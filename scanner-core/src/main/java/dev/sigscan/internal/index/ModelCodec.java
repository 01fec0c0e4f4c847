package dev.sigscan.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.signature.Condition;
import dev.sigscan.internal.signature.MaskedBytes;
import dev.sigscan.internal.signature.Offset;
import dev.sigscan.internal.signature.Rule;
import dev.sigscan.internal.signature.Scope;
import dev.sigscan.internal.signature.Term;
import dev.sigscan.internal.store.VarintBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Turns values of the signature model into bytes and back. Records are taken apart by reflection,
 * so a new kind of term or formula needs no code here.
 */
final class ModelCodec {
  private static final int NULL = 0;
  private static final int LONG = 1;
  private static final int INTEGER = 2;
  private static final int DOUBLE = 3;
  private static final int BOOLEAN = 4;
  private static final int STRING = 5;
  private static final int LIST = 6;
  private static final int OPTIONAL_LONG = 7;
  private static final int BYTES = 8;
  private static final int EXPRESSION = 9;
  private static final int ANYWHERE = 10;
  private static final int PLAIN_SCOPE = 11;
  private static final int EARLIER_TERM = 12;
  private static final int FIRST_TYPE = 13;

  private final ModelTypes types;
  private final VarintBuffer out;

  /** A formula names its rule's terms again, and tells them apart by identity. */
  private @Nullable IdentityHashMap<Term, Integer> terms;

  ModelCodec(ModelTypes types, VarintBuffer out) {
    this.types = types;
    this.out = out;
  }

  void pack(Object value) {
    terms =
        value instanceof Rule rule && rule.condition() instanceof Condition.Yara
            ? new IdentityHashMap<>()
            : null;
    try {
      write(value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static Object unpack(ModelTypes types, ByteBuffer in) {
    try {
      return Objects.requireNonNull(read(types, in, new ArrayList<>()));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void write(@Nullable Object value) throws ReflectiveOperationException {
    if (value instanceof Record record) {
      writeRecord(record);
    } else if (value instanceof MaskedBytes bytes) {
      out.add(BYTES);
      bytes.pack(out);
    } else if (value instanceof Integer number) {
      write(INTEGER, number);
    } else if (value instanceof Long number) {
      write(LONG, number);
    } else if (value instanceof String text) {
      out.add(STRING);
      out.add(text.getBytes(UTF_8));
    } else if (value instanceof Enum<?> constant) {
      ModelTypes.Type type = types.of(constant.getDeclaringClass());
      write(FIRST_TYPE + type.number, type.constants.indexOf(constant));
    } else if (value instanceof List<?> list) {
      write(LIST, list.size());
      for (int i = 0; i < list.size(); i++) {
        write(list.get(i));
      }
    } else {
      writeRare(value);
    }
  }

  private void writeRare(@Nullable Object value) throws ReflectiveOperationException {
    if (value == null) {
      out.add(NULL);
    } else if (value instanceof Boolean truth) {
      write(BOOLEAN, truth ? 1 : 0);
    } else if (value instanceof Double number) {
      write(DOUBLE, Double.doubleToRawLongBits(number));
    } else if (value instanceof OptionalLong number) {
      out.add(OPTIONAL_LONG);
      write(number.isPresent() ? number.getAsLong() : null);
    } else {
      PcreExpression expression = (PcreExpression) value;
      out.add(EXPRESSION);
      out.add(expression.source().getBytes(UTF_8));
      out.add(expression.flags().getBytes(UTF_8));
    }
  }

  @SuppressWarnings("ReferenceEquality") // Only a short cut for the shared instances.
  private void writeRecord(Record value) throws ReflectiveOperationException {
    if (value == Offset.ANYWHERE) {
      out.add(ANYWHERE);
    } else if (value instanceof Scope scope && scope == Scope.of(scope.target())) {
      out.add(PLAIN_SCOPE);
      write(scope.target());
    } else if (terms != null && value instanceof Term term && terms.containsKey(term)) {
      write(EARLIER_TERM, terms.get(term));
    } else {
      ModelTypes.Type type = types.of(value.getClass());
      out.add(FIRST_TYPE + type.number);
      for (int i = 0; i < type.fields.size(); i++) {
        write(type.fields.get(i).get(value));
      }
      if (terms != null && value instanceof Term term) {
        terms.put(term, terms.size());
      }
    }
  }

  private void write(int tag, long number) {
    out.add(tag);
    out.add(number);
  }

  private static @Nullable Object read(ModelTypes types, ByteBuffer in, List<Term> terms)
      throws ReflectiveOperationException {
    int tag = (int) VarintBuffer.number(in);
    return switch (tag) {
      case NULL -> null;
      case LONG -> VarintBuffer.number(in);
      case INTEGER -> (int) VarintBuffer.number(in);
      case DOUBLE -> Double.longBitsToDouble(VarintBuffer.number(in));
      case BOOLEAN -> VarintBuffer.number(in) != 0;
      case STRING -> text(in);
      case LIST -> List.of(readMany((int) VarintBuffer.number(in), types, in, terms));
      case OPTIONAL_LONG ->
          read(types, in, terms) instanceof Long number
              ? OptionalLong.of(number)
              : OptionalLong.empty();
      case BYTES -> MaskedBytes.unpack(in);
      case EXPRESSION -> new PcreExpression(text(in), text(in));
      case ANYWHERE -> Offset.ANYWHERE;
      case PLAIN_SCOPE -> Scope.of((Target) Objects.requireNonNull(read(types, in, terms)));
      case EARLIER_TERM -> terms.get((int) VarintBuffer.number(in));
      default -> readTyped(types.numbered(tag - FIRST_TYPE), types, in, terms);
    };
  }

  private static Object readTyped(
      ModelTypes.Type type, ModelTypes types, ByteBuffer in, List<Term> terms)
      throws ReflectiveOperationException {
    if (!type.constants.isEmpty()) {
      return type.constants.get((int) VarintBuffer.number(in));
    }
    Object value = type.make(readMany(type.fields.size(), types, in, terms));
    if (value instanceof Term term) {
      terms.add(term);
    }
    return value;
  }

  private static @Nullable Object[] readMany(
      int count, ModelTypes types, ByteBuffer in, List<Term> terms)
      throws ReflectiveOperationException {
    @Nullable Object[] values = new Object[count];
    for (int i = 0; i < count; i++) {
      values[i] = read(types, in, terms);
    }
    return values;
  }

  private static String text(ByteBuffer in) {
    return new String(VarintBuffer.bytes(in), UTF_8);
  }
}
