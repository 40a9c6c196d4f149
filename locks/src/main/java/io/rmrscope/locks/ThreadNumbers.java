package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;

/** Tells threads apart by number. A subclass can override {@code getId}, and then has none. */
@Uncounted
final class ThreadNumbers {
  /** The number of a thread that has none. No slot or field ever holds it. */
  static final long NONE = -1;

  private static final ClassValue<Boolean> KEEPS_ID =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("getId").getDeclaringClass() == Thread.class;
          } catch (NoSuchMethodException | LinkageError unreadable) {
            return false;
          }
        }
      };

  private ThreadNumbers() {}

  /** Positive, or {@link #NONE}. */
  static long of(Thread thread) {
    Class<?> type = thread.getClass();
    return type == Thread.class || KEEPS_ID.get(type) ? thread.getId() : NONE;
  }
}
