package io.rmrscope.record;

/**
 * How many entries and places are kept, so that together they stay within a twentieth of the heap.
 *
 * @param byHeap whether it is the heap that limits the entries, and not the user
 */
public record Limits(int entries, int places, boolean byHeap) {
  private static final int HEAP_SHARE = 20;

  /** A busy entry with its first place and account, and what each further place adds. */
  private static final long ENTRY_BYTES = 10_000;

  private static final long PLACE_BYTES = 1_500;

  /** One name can be reached by several trails. A small heap allows for fewer. */
  private static final int PLACES_PER_ENTRY = 8;

  private static final int FEWEST_PLACES_PER_ENTRY = 3;
  private static final int FEWEST_PLACES = 1024;

  private static final int STACKS_PER_ENTRY = 4;
  private static final int MOST_STACKS = 16_384;

  /** An entry that is waited for keeps a few stacks in any case. This is how many all may keep. */
  int stacks() {
    return (int) Math.min(MOST_STACKS, (long) entries * STACKS_PER_ENTRY);
  }

  public static Limits of(int maxEntries, long heapBytes) {
    long share = heapBytes / HEAP_SHARE;
    long affordable = share / (ENTRY_BYTES + (FEWEST_PLACES_PER_ENTRY - 1) * PLACE_BYTES);
    long entries = Math.max(1, Math.min(maxEntries, affordable));
    long wanted = Math.max(FEWEST_PLACES, entries * PLACES_PER_ENTRY);
    long places = Math.min(wanted, entries + (share - entries * ENTRY_BYTES) / PLACE_BYTES);
    return new Limits(
        (int) entries, (int) Math.min(Integer.MAX_VALUE, places), entries < maxEntries);
  }
}
