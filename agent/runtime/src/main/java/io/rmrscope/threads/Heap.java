package io.rmrscope.threads;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Whether the heap, which is the application's, has room for the agent's work. Near its limit each
 * allocation of ours brings on a full collection, and an {@code OutOfMemoryError} inside a class's
 * initializer would leave that class broken for the application too.
 */
public final class Heap {
  private static final Runtime RUNTIME = Runtime.getRuntime();
  private static final long MAX = RUNTIME.maxMemory();

  /** A sixteenth of the heap, from 4 to 64 MiB, but no more than a quarter of a tiny one. */
  private static final long RESERVE =
      Math.min(MAX / 4, Math.max(4 << 20, Math.min(MAX / 16, 64 << 20)));

  private static final long FIRST_PAUSE_NANOS = 2_000_000_000L;
  private static final long LONGEST_PAUSE_NANOS = 60_000_000_000L;
  private static final long QUICK_TO_COLLECT = 256 << 20;
  private static final int MAX_CAUSES = 8;
  private static final AtomicLong FAILURES = new AtomicLong();
  private static final AtomicLong PUT_OFF = new AtomicLong();

  /** Cleared by the first collection since the heap was last seen with room. */
  private static volatile WeakReference<Object> sinceRoom = new WeakReference<>(new Object());

  /** Zero while there is room. Guarded by the class, as is the next. */
  private static long pauseNanos;

  private static long collectAt;

  private Heap() {}

  /**
   * Whether one of the agent's threads should skip the work that is due. An idle application may
   * have let go of its memory with no collection to show it, so ever more rarely this asks for one.
   * A large heap would pause too long for that, so there it lets one piece of work go ahead.
   */
  public static boolean standAside() {
    if (isTimeToCollect(isShort())) {
      if (MAX > QUICK_TO_COLLECT) {
        return false;
      }
      System.gc();
    }
    boolean isShort = isShort();
    if (isShort) {
      PUT_OFF.incrementAndGet();
    }
    return isShort;
  }

  private static synchronized boolean isTimeToCollect(boolean isShort) {
    long now = System.nanoTime();
    boolean due = isShort && pauseNanos > 0 && now - collectAt >= 0;
    if (!isShort) {
      pauseNanos = 0;
    } else if (due || pauseNanos == 0) {
      pauseNanos = due ? Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS) : FIRST_PAUSE_NANOS;
      collectAt = now + pauseNanos;
    }
    return due;
  }

  /** What is in use includes garbage, so it counts only once a collection has failed to help. */
  public static boolean isShort() {
    boolean collected = sinceRoom.refersTo(null);
    if (MAX - RUNTIME.totalMemory() + RUNTIME.freeMemory() < RESERVE) {
      return collected;
    }
    try {
      if (collected) {
        sinceRoom = new WeakReference<>(new Object());
      }
      return false;
    } catch (OutOfMemoryError e) {
      return true;
    }
  }

  /** Whether {@code thrown} came of a want of memory, which may pass. If so, it is counted. */
  public static boolean ranOut(Throwable thrown) {
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
      if (cause instanceof OutOfMemoryError) {
        FAILURES.incrementAndGet();
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }

  /** How often the agent's work has failed for want of memory, in the life of this JVM. */
  public static long failures() {
    return FAILURES.get();
  }

  /** How often it has stood aside, likewise. */
  public static long timesPutOff() {
    return PUT_OFF.get();
  }
}
