package io.rmrscope.config;

import io.rmrscope.locks.Locks;
import java.util.ArrayList;
import java.util.List;

/**
 * One {@code swap} or {@code swapReadWrite} option: locks made by classes that match the pattern
 * use the algorithm. Several that take turns have slashes between them.
 */
public record Swap(String pattern, String algorithm) {
  public static final String JDK = "jdk";
  public static final String JDK_FAIR = "jdk-fair";

  /** Every algorithm that a lock can be swapped for: the JDK's two, and the library's. */
  public static List<String> algorithms() {
    List<String> names = new ArrayList<>(List.of(JDK, JDK_FAIR));
    names.addAll(Locks.names());
    return names;
  }

  /** Every algorithm that a read-write lock can be swapped for. */
  public static List<String> readWriteAlgorithms() {
    List<String> names = new ArrayList<>(List.of(JDK, JDK_FAIR));
    names.addAll(Locks.readWriteNames());
    return names;
  }

  /** Its algorithms, in the order given. One may come more than once. */
  public List<String> inTurns() {
    return List.of(algorithm.split("/", -1));
  }

  public boolean alternates() {
    return algorithm.contains("/");
  }

  /** Whether the pattern matches a class, as in {@link ClassPatterns}. */
  public boolean matches(String dottedName) {
    return ClassPatterns.matches(pattern, dottedName);
  }
}
