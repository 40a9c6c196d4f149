package io.rmrscope.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of the time waited for a lock, and where its holder or its waiter was meanwhile.
 *
 * @param stack innermost frame first, as {@link Frames} has them. Empty unless the kind is code
 * @param thread one that was seen there
 * @param site for a holder, the frame to look at first, if the class files showed one
 * @param via the other locks that the holder was waiting for. The stack goes on with their holders
 */
public record Share(
    long nanos,
    Kind kind,
    List<String> stack,
    @Nullable String thread,
    @Nullable Site site,
    List<String> via) {

  /** A share that has no code. */
  public static Share of(Kind kind, long nanos) {
    return new Share(nanos, kind, List.of(), null, null, List.of());
  }

  public static Share of(long nanos, String thread, List<String> stack) {
    return new Share(nanos, Kind.CODE, stack, thread, null, List.of());
  }

  public Share withNanos(long newNanos) {
    return new Share(newNanos, kind, stack, thread, site, via);
  }

  /** What a share stands for. */
  public enum Kind {
    /** A stack. */
    CODE("code", "code"),
    /** The lock was free, and the next thread not yet running. */
    HAND_OVER("hand-over", "hand-over"),
    /** The thread was not known, or had moved on before its stack could be taken. */
    UNKNOWN("unknown", "unknown"),
    /** Stacks for which there was no room. */
    OVERFLOW("overflow", "other stacks");

    private final String id;
    private final String label;

    Kind(String id, String label) {
      this.id = id;
      this.label = label;
    }

    /** The name in the report. */
    public String id() {
      return id;
    }

    /** For people. */
    public String label() {
      return label;
    }
  }

  /**
   * The frame that took the lock or, where a library did that, the application's nearest frame.
   *
   * @param frame one of the stack's
   * @param file its source file, such as {@code Config.java}
   */
  public record Site(String frame, @Nullable String file) {}
}
