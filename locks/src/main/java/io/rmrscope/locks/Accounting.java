package io.rmrscope.locks;

import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * What a lock can declare about itself to the rmrscope agent.
 *
 * <p>Nothing here counts or has any effect. The methods are empty, and the agent recognises calls
 * to them when it weaves a lock.
 */
public final class Accounting {
  private Accounting() {}

  /**
   * Marks the {@code final int} field that holds the number of the process this object belongs to.
   *
   * <p>The object's variables are then local to whichever thread acts as that process in the
   * outermost {@link Mutex}. So are the arrays and atomics in its final fields.
   */
  @Documented
  @Retention(RUNTIME)
  @Target(FIELD)
  public @interface Owner {}

  /**
   * Marks state that is no shared variable of the algorithm: a constant table, a process's private
   * variable, or bookkeeping for parking.
   *
   * <p>On a field that holds an array or an atomic it also covers the contents, in any method that
   * reads the field itself. On a class it covers all the code and fields of that class.
   */
  @Documented
  @Retention(RUNTIME)
  @Target({FIELD, TYPE})
  public @interface Uncounted {}

  /**
   * Marks an instance method that acquires {@code this}, in a class that is neither a {@code Lock}
   * nor a {@link Mutex}. It has failed if it throws or returns {@code false}.
   */
  @Documented
  @Retention(RUNTIME)
  @Target(METHOD)
  public @interface Acquires {}

  /** Marks the instance method that undoes an {@link Acquires} method. */
  @Documented
  @Retention(RUNTIME)
  @Target(METHOD)
  public @interface Releases {}

  /** Marks the method of a lock that gives up every hold, for a condition wait. */
  @Documented
  @Retention(RUNTIME)
  @Target(METHOD)
  public @interface Suspends {}

  /** Marks the method of a lock that takes back every hold, after a condition wait. */
  @Documented
  @Retention(RUNTIME)
  @Target(METHOD)
  public @interface Resumes {}

  /**
   * Says that the caller acts as process {@code p} of {@code mutex} for the rest of this acquire or
   * release. {@link Mutex#enter} and {@link Mutex#exit} imply it.
   */
  public static void actAs(Object mutex, int p) {}

  /**
   * Says that the acquire or release in progress has found that it must wait. Call it once before
   * each wait loop, and never while waiting for a condition's signal. The agent measures time
   * waited from the first call in an acquire.
   */
  public static void waiting() {}

  /**
   * Says that a condition is signalling {@code thread}, which waits for the lock from now on. The
   * thread has given the lock up in a {@link Suspends} method.
   */
  public static void signalling(Thread thread) {}

  /** Says that the acquire in progress goes around the algorithm, so it is counted apart. */
  public static void bypassed() {}
}
