package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * Makes locks by the name of their algorithm.
 *
 * <p>An unknown name, or a size outside 1 to {@link Algorithm#MAX_PROCESSES}, is an {@link
 * IllegalArgumentException}.
 */
@Uncounted
public final class Locks {
  private Locks() {}

  /** Returns the name of every algorithm, in the catalogue's order. */
  public static Set<String> names() {
    return Catalogue.entries().keySet();
  }

  /** Returns the name of every read-write algorithm. */
  public static Set<String> readWriteNames() {
    return Set.of(BravoSync.NAME);
  }

  /** Returns the description of every algorithm, in the catalogue's order. */
  public static List<Description> catalogue() {
    return Catalogue.entries().values().stream().map(Catalogue.Entry::description).toList();
  }

  /** Returns the description of one algorithm. */
  public static Description describe(String name) {
    return Catalogue.get(name).description();
  }

  /**
   * Returns a reentrant lock that runs the named algorithm for up to {@code maxThreads} threads at
   * once. Any more wait their turn. Waiters spin and then park.
   */
  public static AlgorithmLock create(String name, int maxThreads) {
    return create(name, maxThreads, WaitPolicy.SPIN_THEN_PARK);
  }

  /** As {@link #create(String, int)}, with waiters that wait as told. */
  public static AlgorithmLock create(String name, int maxThreads, WaitPolicy policy) {
    return Catalogue.get(name).factory().createLock(maxThreads, policy);
  }

  /** Returns a reentrant read-write lock that runs the named algorithm, and is not fair. */
  public static ReadWriteLock readWrite(String name) {
    if (!readWriteNames().contains(name)) {
      throw new IllegalArgumentException(
          "no read-write algorithm is named '"
              + name
              + "'; choose from "
              + String.join(", ", readWriteNames()));
    }
    return new BravoLock();
  }

  /** Returns the bare algorithm for {@code processes} processes, which spin and then park. */
  public static Mutex mutex(String name, int processes) {
    return mutex(name, processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Returns the bare algorithm for {@code processes} processes, which wait as told. */
  public static Mutex mutex(String name, int processes, WaitPolicy policy) {
    return Catalogue.get(name).factory().create(processes, policy);
  }
}
