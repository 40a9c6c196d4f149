package io.rmrscope.record;

import io.rmrscope.report.LockReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The collector: moves batches from accounts into entries, and reports on those. It runs on the
 * agent's threads, and no application thread ever waits for it.
 */
public final class Collector {
  private final Places places;
  private final int maxEntries;
  private final long startNanos = System.nanoTime();
  private final Map<LockReport.Key, EntryTotals> entries = new LinkedHashMap<>();

  private long sliceStart;
  private long overflowedAccounts;

  public Collector(Places places, int maxEntries) {
    this.places = places;
    this.maxEntries = maxEntries;
  }

  public long elapsedMillis() {
    return (System.nanoTime() - startNanos) / 1_000_000;
  }

  /** Ends the current time slice of every entry. */
  public synchronized void closeSlice() {
    long now = elapsedMillis();
    collect();
    for (EntryTotals entry : entries.values()) {
      entry.slices.close(sliceStart, now);
    }
    sliceStart = now;
  }

  /** Everything recorded so far. */
  public synchronized List<LockReport> snapshot() {
    long now = elapsedMillis();
    collect();
    return entries.values().stream().map(entry -> entry.toReport(sliceStart, now)).toList();
  }

  /** How many kinds of lock, or locks, went to an overflow entry. */
  public synchronized long overflowed() {
    return overflowedAccounts + places.overflowed.get();
  }

  private void collect() {
    // Naming can be slow, so all is drained first and the slice ends at one instant.
    Map<LockAccount, List<Batch>> drained = new LinkedHashMap<>();
    for (LockAccount account : places.accounts) {
      List<Batch> batches = account.batches.drain();
      if (!batches.isEmpty() || (account.entry == null && !account.stalls.isEmpty())) {
        drained.put(account, batches);
      }
    }
    drained.forEach((account, batches) -> batches.forEach(entryOf(account)::add));
  }

  private EntryTotals entryOf(LockAccount account) {
    if (account.entry == null) {
      String access = account.isShared ? "shared" : "exclusive";
      LockReport.Key key =
          new LockReport.Key(places.nameOf(account.place), account.type, account.algorithm, access);
      if (key.name().equals(Places.OVERFLOW)
          || (entries.size() >= maxEntries && !entries.containsKey(key))) {
        key = new LockReport.Key(Places.OVERFLOW, Places.OVERFLOW, null, access);
        overflowedAccounts++;
      }
      account.entry = entries.computeIfAbsent(key, EntryTotals::new);
      account.entry.stalls.add(account.stalls);
    }
    return account.entry;
  }
}
