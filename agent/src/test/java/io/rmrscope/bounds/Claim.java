package io.rmrscope.bounds;

import java.util.List;
import java.util.Optional;

/**
 * What counting the statements of each listing gives under {@code dsm}, for N a power of two. No
 * figure here comes from the agent. Each sum follows the order of the code.
 */
final class Claim {
  static final List<String> ADAPTIVE =
      List.of("adaptive-u", "adaptive-b", "adaptive-l", "generic-adaptive");

  /** Those that claim a constant, in one model or both. */
  static final List<String> CONSTANT =
      List.of("chen-huang", "mcs", "generic-dsm", "generic-cc", "anderson", "clh");

  /** The two-process lock: C, T, the other C; then C, T. */
  private static final int PAIR = 5;

  /** With a rival it adds T, the rival's P twice and T; then the rival's P. */
  private static final int PAIR_WORST = 10;

  /** The constant-size lock also writes its own P, which is not local. */
  private static final int LEAN = PAIR + 1;

  /** It also reads that P twice, rings two bells, and looks again after each of three rings. */
  private static final int LEAN_WORST = PAIR_WORST + 1 + 2 + 2 + 3;

  /** Statements 1 to 9, 19 to 23, 40 to 43 and 45 to 48. Process 0 at position 0 makes no more. */
  private static final int G_DSM_LEAST = 4 * PAIR + 6 + 2 + 2 + 2;

  /** Adds 10 to 18, and 25 to 30. */
  private static final int G_DSM_MOST = G_DSM_LEAST + (PAIR + 3) + (PAIR + 2);

  /** Six contended locks, and every one of the 24 other accesses. */
  private static final int G_DSM_WORST = 6 * PAIR_WORST + 24;

  /** The writes of steps 1, 2, 4 and 5, and two to leave. Every read is local. */
  private static final int SRSW_PAIR = 4 + 2;

  /** The fewest and the most references of a lone process 0, over its first passages. */
  record Range(long min, long max) {
    static Range exactly(long count) {
      return new Range(count, count);
    }

    @Override
    public String toString() {
      return min == max ? Long.toString(min) : min + " to " + max;
    }
  }

  private Claim() {}

  static Range alone(String algorithm, int n) {
    int h = log2(n);
    long levels = (h + 1L) / 2; // Of a tree with four children to a node.
    return switch (algorithm) {
      case "graunke-thakkar" -> Range.exactly(1); // It is its own predecessor.
      case "tas", "mcs", "mcs-swap", "chen-huang" -> Range.exactly(2);
      case "ttas" -> Range.exactly(3);
      case "ticket", "anderson", "clh" -> Range.exactly(4);
      case "lamport-fast" -> Range.exactly(7);
      case "fissile" -> Range.exactly(1 + 2 + 3); // The word; the count; request, word, request.
      case "cohort" -> Range.exactly(2 + 4 + 3); // mcs, ticket, and the count of hand-overs.
      case "yang-anderson", "kessels" -> Range.exactly(5L * h);
      case "yang-anderson-fast" -> Range.exactly(7 + PAIR + 2);
      case "mcs-tree", "tas-tree" -> Range.exactly(2 * levels);
      case "dijkstra" -> Range.exactly(3 + (n - 1) + 2);
      case "peterson-fischer" -> Range.exactly(3L * (n - 1) + h + 1); // Three scans a level.
      case "srsw" -> Range.exactly(SRSW_PAIR * (n - 1L));
      // AcquireNode, two locks, ReleaseNode, ClearNode. After the first, U's round is its own.
      case "adaptive-u" -> new Range(7 + 2 * PAIR + 4 + 1, 8 + 2 * PAIR + 4 + 1);
      case "adaptive-b" -> Range.exactly(9 + 2 * PAIR + 9 + 1);
      // Enqueue and Dequeue take 5 each. MoveToTail takes 1 more, once in N passages.
      case "adaptive-l", "generic-adaptive" ->
          new Range(9 + 2 * LEAN + 21 + 1, 9 + 2 * LEAN + 22 + 1);
      // After position 0 it adds 6 and 7, and then 14, or 16 to 20 if it reaches position N.
      case "generic-cc" -> new Range(9 + PAIR, 9 + PAIR + 2 + (n < Experiments.PASSAGES ? 5 : 1));
      case "generic-dsm" -> new Range(G_DSM_LEAST, G_DSM_MOST);
      // The bounded increment is a read and a compare-and-swap.
      case "generic-tree" -> new Range(levels * (G_DSM_LEAST + 1), levels * (G_DSM_MOST + 1));
      default -> throw new AssertionError("count the listing of " + algorithm + " here");
    };
  }

  /** The most references in a passage, with k of N processes contending, if there is a limit. */
  static Optional<Integer> worst(String algorithm, int n, int k) {
    int h = log2(n);
    int levels = (h + 1) / 2;
    // Kim and Anderson prove that a process stops at level 2k - 1 at the latest.
    int depth = Math.min(h, 2 * k - 1);
    // The last splitter's own lock has no rival if it is a leaf.
    boolean leaf = depth == h;
    // A compare-and-swap can lose to each of the queue's 7 other invocations.
    int treeLevel = G_DSM_WORST + 1 + 7;
    return Optional.ofNullable(
        switch (algorithm) {
          case "chen-huang" -> 3;
          case "mcs" -> 4;
          case "mcs-swap" -> 5;
          case "mcs-tree" -> 4 * levels;
          case "yang-anderson" -> PAIR_WORST * h;
          case "yang-anderson-fast" -> 12 + n + PAIR_WORST * (h + 1);
          case "srsw" -> SRSW_PAIR * (n - 1);
          case "generic-dsm" -> G_DSM_WORST;
          case "generic-tree" -> treeLevel * levels;
          // AcquireNode, ReleaseNode and two locks for each level passed, then the last level.
          case "adaptive-u" ->
              (8 + 5 + 2 * PAIR_WORST) * depth + 13 + PAIR_WORST + (leaf ? PAIR : PAIR_WORST);
          case "adaptive-b" ->
              (9 + 9 + 2 * PAIR_WORST) * depth + 19 + PAIR_WORST + (leaf ? PAIR : PAIR_WORST);
          case "adaptive-l" -> adaptiveL(depth, leaf, k);
          case "generic-adaptive" ->
              Math.max(
                  adaptiveL(Math.min(depth, levels - 1), depth >= levels - 1, k),
                  2 * k - 1 < levels ? 0 : (9 + 29 + treeLevel) * levels + LEAN_WORST + k + 1);
          default -> null;
        });
  }

  /** The most references under {@code cc} of the locks that have a limit there only. */
  static int worstCc(String algorithm) {
    return switch (algorithm) {
      // Three writes, and one miss before the predecessor's write and one after it.
      case "anderson", "clh" -> 5;
      // 1 to 7, the two-process lock with its P, 10 and 11, 14 and 15 with a miss after each of the
      // straggler's 7 writes, 21 and 22.
      case "generic-cc" -> 8 + 15 + 2 + 9 + 2;
      default -> throw new AssertionError("count the listing of " + algorithm + " here");
    };
  }

  /** Three passages through its mutex, the list, and a look at every other waiter. */
  static int worstOfGuard(int n) {
    return 3 * PAIR_WORST * log2(n) + (4 + 5 + 5) + (5 + 4) + 1 + 2 * (n - 1);
  }

  /**
   * Passages through {@code srsw}, and a write to every other process for each bit that changes.
   */
  static long srswObject(int n, int passages, int flips) {
    return (n - 1L) * (SRSW_PAIR * passages + flips);
  }

  /** Statements 1, 3 to 5, 7, and 8 to 15, if every bit changes. A ticket or process has w bits. */
  static long worstOfSrswObject(int n, int w, int valueBits, int conditionBits) {
    return srswObject(n, 6, w + (conditionBits + 5 * w + 2) + (3 * w + 1) + (valueBits + w + 2));
  }

  /** The free queue's three operations take up to 19 references, and k + 1 bells can ring late. */
  private static int adaptiveL(int depth, boolean leaf, int k) {
    return (9 + 29 + 2 * LEAN_WORST) * depth + 40 + LEAN_WORST + (leaf ? LEAN : LEAN_WORST) + k + 1;
  }

  static int log2(int n) {
    return Integer.numberOfTrailingZeros(n);
  }
}
