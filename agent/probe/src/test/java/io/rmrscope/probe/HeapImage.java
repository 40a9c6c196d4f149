package io.rmrscope.probe;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import jdk.internal.misc.Unsafe;

/** The value of every word that can be reached from some roots, at one moment. */
final class HeapImage {
  private static final Unsafe U = Unsafe.getUnsafe();

  private final IdentityHashMap<Object, List<Object>> values = new IdentityHashMap<>();

  /** A field or an element. Its object is compared by identity. */
  record Word(int object, String name) {}

  /** A root that is a class stands for its static fields. */
  HeapImage(List<Object> roots) {
    Deque<Object> next = new ArrayDeque<>(roots);
    while (!next.isEmpty()) {
      Object object = next.remove();
      if (!values.containsKey(object)) {
        List<Object> words = wordsOf(object);
        values.put(object, words);
        words.stream().filter(HeapImage::isFollowed).forEach(next::add);
      }
    }
  }

  private static boolean isFollowed(Object value) {
    String name = value == null ? "" : value.getClass().getName();
    return name.startsWith("[")
        || name.startsWith("io.rmrscope.")
        || name.startsWith("java.util.concurrent.");
  }

  Set<Word> changedSince(HeapImage earlier) {
    Set<Word> changed = new HashSet<>();
    earlier.values.forEach(
        (object, then) -> {
          List<Object> now = values.getOrDefault(object, then);
          for (int i = 0; i < now.size(); i++) {
            Object value = now.get(i);
            if (value instanceof Number ? !value.equals(then.get(i)) : value != then.get(i)) {
              String name =
                  object.getClass().isArray()
                      ? object.getClass().getSimpleName() + i
                      : fieldsOf(object).get(i).toString();
              changed.add(new Word(System.identityHashCode(object), name));
            }
          }
        });
    return changed;
  }

  private static List<Object> wordsOf(Object object) {
    List<Object> words = new ArrayList<>();
    if (object.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        Object element = Array.get(object, i);
        words.add(element instanceof Boolean flag ? (Object) (flag ? 1 : 0) : element);
      }
    } else {
      fieldsOf(object).forEach(field -> words.add(read(object, field)));
    }
    return words;
  }

  private static List<Field> fieldsOf(Object object) {
    List<Field> fields = new ArrayList<>();
    boolean statics = object instanceof Class<?>;
    Class<?> type = statics ? (Class<?>) object : object.getClass();
    for (; type != null && !type.getName().startsWith("java.lang."); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) == statics) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  private static Object read(Object object, Field field) {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    Object base = isStatic ? U.staticFieldBase(field) : object;
    long offset = isStatic ? U.staticFieldOffset(field) : U.objectFieldOffset(field);
    return switch (field.getType().getName()) {
      case "boolean", "byte" -> (Object) U.getByte(base, offset);
      case "char", "short" -> (Object) U.getShort(base, offset);
      case "int", "float" -> (Object) U.getInt(base, offset);
      case "long", "double" -> (Object) U.getLong(base, offset);
      default -> U.getReference(base, offset);
    };
  }
}
