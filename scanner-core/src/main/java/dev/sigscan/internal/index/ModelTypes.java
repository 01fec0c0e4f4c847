package dev.sigscan.internal.index;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The records and enums that some packed values are made of, by number. */
final class ModelTypes {
  private static final String OWN_PACKAGES = "dev.sigscan.internal.";

  private final List<String> names;
  private final Map<Class<?>, Type> byClass = new HashMap<>();

  /** Looked up on first use, since reflection would slow the start. */
  private final Map<Integer, Type> byNumber = new ConcurrentHashMap<>();

  /** How to take one type apart and put it together. */
  static final class Type {
    final int number;
    final List<Field> fields = new ArrayList<>();
    final List<?> constants;
    private final @Nullable Constructor<?> constructor;

    private Type(int number, Class<?> type) throws ReflectiveOperationException {
      if (!type.getName().startsWith(OWN_PACKAGES) || !(type.isRecord() || type.isEnum())) {
        throw new ClassNotFoundException(type.getName() + " is no part of the model");
      }
      this.number = number;
      constants = type.isEnum() ? List.of(type.getEnumConstants()) : List.of();
      for (RecordComponent component :
          type.isEnum() ? new RecordComponent[0] : type.getRecordComponents()) {
        Field field = type.getDeclaredField(component.getName());
        field.setAccessible(true);
        fields.add(field);
      }
      constructor =
          type.isEnum()
              ? null
              : type.getDeclaredConstructor(
                  fields.stream().map(Field::getType).toArray(Class<?>[]::new));
      if (constructor != null) {
        constructor.setAccessible(true);
      }
    }

    Object make(@Nullable Object[] values) throws ReflectiveOperationException {
      return Objects.requireNonNull(constructor).newInstance(values);
    }
  }

  ModelTypes(List<String> names) {
    this.names = new ArrayList<>(names);
  }

  List<String> names() {
    return names;
  }

  /** For the one thread that packs. */
  Type of(Class<?> type) throws ReflectiveOperationException {
    Type known = byClass.get(type);
    if (known == null) {
      known = new Type(names.size(), type);
      names.add(type.getName());
      byClass.put(type, known);
    }
    return known;
  }

  Type numbered(int number) throws ReflectiveOperationException {
    Type known = byNumber.get(number);
    if (known == null) {
      known =
          new Type(
              number, Class.forName(names.get(number), false, ModelTypes.class.getClassLoader()));
      byNumber.put(number, known);
    }
    return known;
  }
}
