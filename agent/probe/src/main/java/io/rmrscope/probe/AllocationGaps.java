package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * The gaps that the probes' allocations leave between one thread's new locks.
 *
 * <p>Naming a lock takes a stack walk, whose garbage comes right after the lock. Locks that are
 * made in a row would be neighbours, and under the agent are kilobytes apart. So each probe that
 * notes a new object measures what it allocated, and later objects of the row are given a {@link
 * Birthplace} with those gaps closed. The first of a row keeps its real address.
 */
final class AllocationGaps {
  /** A row ends once the application has allocated this much between two probes. */
  private static final long MAX_STRETCH_BYTES = 1024;

  /**
   * An object is noted when its constructor ends, which may be this many probes after its start.
   */
  private static final int STRETCHES = 8;

  /** The latest stretches of the application's allocations: their starts, and the gaps before. */
  private final long[] starts = new long[STRETCHES];

  private final long[] gapsBefore = new long[STRETCHES];
  private final @Nullable Object[] cell = new Object[1];
  private int stretches;

  /** The row's first object, its address, and the gaps that came before even that. */
  private @Nullable ObjectState anchor;

  private long anchorAddress;
  private long anchorGaps;

  /** Ends a probe that began with a marker at {@code from}, and has noted {@code object}. */
  void close(long from, Object object, @Nullable ObjectState objectState) {
    int latest = (stretches - 1) & (STRETCHES - 1);
    long length = from - starts[latest];
    if (length < 0 || length > MAX_STRETCH_BYTES) {
      stretches = 0;
      anchor = null;
    }
    long earlierGaps = stretches == 0 ? 0 : gapsBefore[latest];
    if (objectState != null && objectState.fieldOffsets == null) {
      place(objectState, Addresses.of(object, cell));
    }
    long lastButOne = Addresses.ofNewMarker();
    long last = Addresses.ofNewMarker();
    long to = last + (last - lastButOne);
    int next = stretches++ & (STRETCHES - 1);
    starts[next] = to;
    gapsBefore[next] = earlierGaps + to - from;
  }

  private void place(ObjectState objectState, long address) {
    long gaps = gapsBefore(address);
    if (anchor == null) {
      anchor = objectState;
      anchorAddress = address;
      anchorGaps = gaps;
    } else if (gaps != 0 && gaps != anchorGaps) {
      long offset = (address - gaps) - (anchorAddress - anchorGaps);
      objectState.birthplace =
          new Birthplace(address, Addresses.of(objectState, cell), anchor, anchorAddress, offset);
    }
  }

  private long gapsBefore(long address) {
    for (int age = 1; age <= Math.min(stretches, STRETCHES); age++) {
      int stretch = (stretches - age) & (STRETCHES - 1);
      long into = address - starts[stretch];
      if (into >= 0 && into < MAX_STRETCH_BYTES) {
        return gapsBefore[stretch];
      }
    }
    return 0;
  }
}
