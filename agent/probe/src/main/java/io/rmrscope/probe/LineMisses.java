package io.rmrscope.probe;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The <em>transfers</em> of one passage: those of its {@code line} misses that it would also have
 * made untraced, and that therefore cost time. Not thread-safe.
 *
 * <p>The probes stretch a few nanoseconds of lock code to hundreds, in which another thread can
 * take a line away again and again. So a line is fetched once in a <em>stretch</em>, and once more
 * to be written if it was fetched to be read. A stretch is an acquire or a release. What a release
 * fetches for the second time after a short hold is counted apart, as it may be the probes' doing.
 *
 * <p>A CPU has several misses under way at once. So a stretch's first line costs whole transfers,
 * and each further one a part of that.
 */
public final class LineMisses {
  /** The kinds of transfer are the sums of these. A far one crosses nodes of {@code cc}. */
  public static final int FAR = 1;

  /** Every miss on the line was false sharing that the application could end. */
  public static final int AVOIDABLE = 2;

  /** A kind by itself: the acquire had fetched the line, and the hold was short. */
  public static final int REPEATED = 4;

  public static final int KINDS = 5;

  /** Transfers are counted in so many parts, and a further line of a stretch costs one. */
  public static final int PARTS = 4;

  /** In place of a {@link #word}. */
  public static final long UNKNOWN = -1;

  private static final int KIND_BITS = 8;
  private static final long MAX_MISSES = (1L << (Long.SIZE - 1 - KINDS * KIND_BITS)) - 1;

  /** The other flags of a fetched line. */
  private static final int READ_ONLY = 8;

  private static final int UPGRADED = 16;
  private static final int THINNED_OUT = 32;
  private static final int OVERLAPPED = 64;
  private static final int FLAG_BITS = 7;
  private static final int MAX_LINES = 16;
  private static final long[] NO_LINES = {};

  /** The passage's first avoidable transfer: its own variable, and the one that took the line. */
  public int variable;

  public int otherVariable;
  public boolean sameObject;
  public boolean inArray;

  /** Null if there was none. */
  public @Nullable LockRecorder otherRecorder;

  /** Set where an object had moved, or a neighbour was not being traced. */
  boolean spoiled;

  /** The lines so far, each a number above its flags, and where this stretch's begin. */
  private long[] fetched = NO_LINES;

  private int stretchStart;
  private int lines;
  private long transfers;

  void clear() {
    otherRecorder = null;
    spoiled = false;
    stretchStart = 0;
    lines = 0;
    transfers = 0;
  }

  /** Takes a further miss on a line of this stretch, or returns false if it is the first. */
  boolean again(long number, int write, boolean isFalse) {
    for (int i = stretchStart; i < lines; i++) {
      long line = fetched[i];
      if (line >>> FLAG_BITS == number) {
        line |= write != 0 && (line & READ_ONLY) != 0 ? UPGRADED : 0;
        fetched[i] = isFalse ? line : line & ~AVOIDABLE;
        return true;
      }
    }
    return false;
  }

  /** Takes the stretch's first miss on a line. One that is not {@code real} costs nothing. */
  void first(long number, int write, int kind, boolean real) {
    if (lines == MAX_LINES) {
      addUp();
    } else if (lines == fetched.length) {
      fetched = Arrays.copyOf(fetched, Math.max(2, 2 * lines));
    }
    boolean repeated = false;
    for (int i = 0; i < stretchStart; i++) {
      repeated |= fetched[i] >>> FLAG_BITS == number;
    }
    int flags =
        (write != 0 ? 0 : READ_ONLY)
            | (real ? 0 : THINNED_OUT)
            | (lines > stretchStart ? OVERLAPPED : 0);
    fetched[lines++] = number << FLAG_BITS | (repeated ? REPEATED : kind) | flags;
  }

  void beginRelease(boolean longHold) {
    if (longHold) {
      addUp();
    }
    stretchStart = lines;
  }

  private void addUp() {
    for (int i = 0; i < lines; i++) {
      int kind = (int) fetched[i] & (FAR | AVOIDABLE | REPEATED);
      long parts = (fetched[i] & OVERLAPPED) != 0 ? 1 : PARTS;
      parts *= (fetched[i] & UPGRADED) != 0 ? 2 : 1;
      if ((fetched[i] & THINNED_OUT) == 0 && partsOf(transfers, kind) + parts < 1 << KIND_BITS) {
        transfers += parts << (kind * KIND_BITS);
      }
    }
    stretchStart = 0;
    lines = 0;
  }

  /** A finished passage's {@code misses} and its transfers in one word, or {@link #UNKNOWN}. */
  long word(long misses) {
    addUp();
    return spoiled ? UNKNOWN : Math.min(misses, MAX_MISSES) << (KINDS * KIND_BITS) | transfers;
  }

  public static long missesOf(long word) {
    return word >>> (KINDS * KIND_BITS);
  }

  public static int partsOf(long word, int kind) {
    return (int) (word >>> (kind * KIND_BITS)) & ((1 << KIND_BITS) - 1);
  }
}
