package io.rmrscope.report;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Threads that are getting nowhere as the report is made.
 *
 * @param locks by their entries' names, those at the root of the hang first
 * @param nanos for how long
 * @param waitingThreads how many wait for these locks, which can be more than are listed
 * @param threads holders first
 */
public record Hang(
    Kind kind, List<String> locks, long nanos, int waitingThreads, List<HungThread> threads) {

  /** From the surest to the least sure. */
  public enum Kind {
    /** A cycle of untimed waits. */
    DEADLOCK,
    /** The holder has ended. */
    ABANDONED,
    /** Nothing was released in 2 s of waiting. */
    STUCK;

    /** The name in the report. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A thread is listed once, as a holder if it holds any of the hang's locks.
   *
   * @param holds the names of those locks
   * @param waitsFor the name of the lock that it waits for
   * @param state {@link Thread.State}'s name, and so {@code TERMINATED} for one that has ended
   * @param stack innermost frame first, as {@link Frames} has them
   */
  public record HungThread(
      String name,
      List<String> holds,
      @Nullable String waitsFor,
      String state,
      boolean virtual,
      List<String> stack) {

    /** {@code holder} or {@code waiter}. */
    public String role() {
      return holds.isEmpty() ? "waiter" : "holder";
    }
  }
}
