package io.rmrscope.probe;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Small numbers for the names of variables, such as {@code com.acme.Node.next}. They last as long
 * as the JVM, because a frame of woven code can outlive a detach.
 */
public final class Variables {
  /** For an array or atomic that came from no field. It is then named after its type. */
  public static final int UNNAMED = 0;

  /** A field that is final or marked as not counted. */
  static final int UNCOUNTED = -1;

  private static final ConcurrentHashMap<String, Integer> NUMBERS = new ConcurrentHashMap<>();
  private static final ConcurrentHashMap<Integer, String> NAMES = new ConcurrentHashMap<>();
  private static final ConcurrentHashMap<String, Boolean> EXEMPT = new ConcurrentHashMap<>();
  private static final AtomicInteger LAST = new AtomicInteger(UNNAMED);

  private Variables() {}

  public static int numberOf(String name) {
    Integer number = NUMBERS.get(name);
    if (number != null) {
      return number;
    }
    int fresh = LAST.incrementAndGet();
    NAMES.put(fresh, name);
    number = NUMBERS.putIfAbsent(name, fresh);
    return number == null ? fresh : number;
  }

  public static String nameOf(int number) {
    return NAMES.getOrDefault(number, "?");
  }

  /** Without the package, as a report has it. */
  public static String shortNameOf(int number) {
    String name = nameOf(number);
    return name.substring(name.lastIndexOf('.', name.lastIndexOf('.') - 1) + 1);
  }

  /** Declares that a field is not counted, however it is reached. */
  public static void exempt(String name) {
    EXEMPT.put(name, true);
  }

  static boolean isExempt(String name) {
    return EXEMPT.containsKey(name);
  }
}
