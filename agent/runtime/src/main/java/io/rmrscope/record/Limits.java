package io.rmrscope.record;

/**
 * How many entries and sites are kept, so that together they stay within a twentieth of the heap.
 *
 * @param byHeap whether it is the heap that limits the entries, and not the user
 */
public record Limits(int entries, int lockSites, boolean byHeap) {
  private static final int HEAP_SHARE = 20;

  /** A busy entry with its first site and recorder, and what each further site adds. */
  private static final long ENTRY_BYTES = 10_000;

  private static final long LOCK_SITE_BYTES = 1_500;

  /** One name can be reached by several site stacks. A small heap allows for fewer. */
  private static final int LOCK_SITES_PER_ENTRY = 8;

  private static final int FEWEST_LOCK_SITES_PER_ENTRY = 3;
  private static final int FEWEST_LOCK_SITES = 1024;

  private static final int STACKS_PER_ENTRY = 4;
  private static final int MOST_STACKS = 16_384;

  /** An entry that is waited for keeps a few stacks in any case. This is how many all may keep. */
  int stacks() {
    return (int) Math.min(MOST_STACKS, (long) entries * STACKS_PER_ENTRY);
  }

  public static Limits of(int maxEntries, long heapBytes) {
    long share = heapBytes / HEAP_SHARE;
    long affordable = share / (ENTRY_BYTES + (FEWEST_LOCK_SITES_PER_ENTRY - 1) * LOCK_SITE_BYTES);
    long entries = Math.max(1, Math.min(maxEntries, affordable));
    long wanted = Math.max(FEWEST_LOCK_SITES, entries * LOCK_SITES_PER_ENTRY);
    long lockSites = Math.min(wanted, entries + (share - entries * ENTRY_BYTES) / LOCK_SITE_BYTES);
    return new Limits(
        (int) entries, (int) Math.min(Integer.MAX_VALUE, lockSites), entries < maxEntries);
  }
}
