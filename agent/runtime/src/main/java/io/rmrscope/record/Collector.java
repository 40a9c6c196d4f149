package io.rmrscope.record;

import io.rmrscope.log.Notices;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Wait;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Turns;
import io.rmrscope.sites.HoldSites;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves batches from recorders into entries, and reports on those. It runs on the agent's threads,
 * and no application thread ever waits for it.
 */
public final class Collector {
  /**
   * Where the heap limits the entries, one in this many is kept for locks that threads stall on.
   */
  private static final int RESERVE = 8;

  private final LockSites lockSites;
  private final Session session;
  private final HoldSites sites;
  private final Limits limits;
  private final Notices notices;
  private final long startNanos = System.nanoTime();
  private final Map<LockReport.Key, EntryTotals> entries = new LinkedHashMap<>();

  /** Batches on their way to an entry. They stay here if the heap runs out meanwhile. */
  private final Map<SiteRecorder, List<Batch>> drained = new LinkedHashMap<>();

  private final TurnLogs turns;

  private volatile @Nullable Supplier<List<Wait>> blocked;
  private long sliceStart;
  private long overflowedRecorders;

  public Collector(
      LockSites lockSites, Session session, HoldSites sites, Limits limits, Notices notices) {
    this.sites = sites;
    this.lockSites = lockSites;
    this.session = session;
    this.limits = limits;
    this.notices = notices;
    turns = new TurnLogs(session.traces);
  }

  /** Takes the source of the waits for monitors, which are not in the session's registry. */
  public void alsoCount(Supplier<List<Wait>> monitorWaits) {
    blocked = monitorWaits;
  }

  public long elapsedMillis() {
    return (System.nanoTime() - startNanos) / 1_000_000;
  }

  /** Ends the current time slice of every entry. */
  public synchronized void closeSlice() {
    long now = elapsedMillis();
    collect();
    for (EntryTotals entry : entries.values()) {
      entry.closeSlice(sliceStart, now);
    }
    sliceStart = now;
  }

  /** From now on, what happens to alternating locks is this turn's sample. */
  public synchronized void beginTurn() {
    turns.beginTurn(collect());
  }

  /** Call it before the rotations change. */
  public synchronized void endTurn() {
    turns.endTurn(collect());
  }

  public synchronized List<Turns> turns(Duration turn) {
    return turns.toReport(turn.toNanos());
  }

  /** Everything recorded so far. */
  public synchronized List<LockReport> snapshot(LineCosts costs) {
    long now = elapsedMillis();
    collect();
    findSites();
    costs.beginReport();
    Map<EntryTotals, EntryBlame> blame = new HashMap<>();
    Function<EntryTotals, EntryBlame> fresh = entry -> new EntryBlame(this::nameOf);
    for (SiteRecorder recorder : lockSites.recorders) {
      EntryTotals entry = recorder.entry;
      if (entry != null) {
        blame.computeIfAbsent(entry, fresh).add(recorder);
      }
    }
    return entries.values().stream()
        .map(
            entry ->
                entry.toReport(
                    sliceStart, now, blame.computeIfAbsent(entry, fresh), costs, this::nameOf))
        .toList();
  }

  /** The name of a recorder's locks, even where their figures are in the overflow entry. */
  public String nameOf(SiteRecorder recorder) {
    return lockSites.nameOf(recorder.lockSite).text();
  }

  private void findSites() {
    Map<StackTable.Row, SiteRecorder> rows = new HashMap<>();
    for (SiteRecorder recorder : lockSites.recorders) {
      EntryBlame.withoutSite(recorder).forEach(row -> rows.put(row, recorder));
    }
    sites.read(rows.keySet().stream().flatMap(row -> row.frames.stream()).toList());
    rows.forEach((row, recorder) -> EntryBlame.findSite(row, recorder, sites));
  }

  /** How many kinds of lock, or locks, went to an overflow entry. */
  public synchronized long overflowed() {
    return overflowedRecorders + lockSites.overflowed.get();
  }

  /**
   * The open waits are read after the batches, so a wait that ends in between is missed this once
   * and never counted twice. Naming can be slow and comes last, so a slice ends at one instant.
   * Returns that instant.
   */
  private long collect() {
    session.flush();
    session.waits.settle(false);
    for (SiteRecorder recorder : lockSites.recorders) {
      List<Batch> batches = recorder.batches.drain();
      if (!batches.isEmpty() && recorder.isReported()) {
        drained.computeIfAbsent(recorder, unused -> new ArrayList<>()).addAll(batches);
      }
    }
    Map<SiteRecorder, List<Wait>> unsettled = new LinkedHashMap<>();
    List<Wait> waiting = session.waits.unsettled();
    Supplier<List<Wait>> monitors = blocked;
    if (monitors != null) {
      monitors.get().stream().filter(Wait::isOpen).forEach(waiting::add);
    }
    for (Wait wait : waiting) {
      if (wait.recorder instanceof SiteRecorder recorder && recorder.isReported()) {
        unsettled.computeIfAbsent(recorder, unused -> new ArrayList<>()).add(wait);
      }
    }
    long now = System.nanoTime();
    drained.forEach(
        (recorder, batches) -> {
          boolean stalls = batches.stream().anyMatch(batch -> batch.waits.stalls > 0);
          EntryTotals entry = entryOf(recorder, stalls);
          while (!batches.isEmpty()) {
            entry.add(batches.remove(batches.size() - 1));
          }
        });
    drained.clear();
    Map<EntryTotals, WaitTotals> open = new HashMap<>();
    unsettled.forEach(
        (recorder, waits) -> {
          boolean stalls = waits.stream().anyMatch(w -> w.nanos(now) >= SiteRecorder.STALL_NANOS);
          WaitTotals sum = open.computeIfAbsent(entryOf(recorder, stalls), e -> new WaitTotals());
          waits.forEach(wait -> sum.add(wait, now));
        });
    WaitTotals none = new WaitTotals();
    entries.values().forEach(entry -> entry.setUnsettled(open.getOrDefault(entry, none)));
    return now;
  }

  /** A recorder that was put in the overflow entry can still get one of the reserve. */
  private EntryTotals entryOf(SiteRecorder recorder, boolean stalls) {
    EntryTotals entry = recorder.entry;
    boolean mayUseReserve = limits.byHeap() && stalls;
    if (entry != null && !(entry.isOverflow() && mayUseReserve)) {
      return entry;
    }
    String access = recorder.isShared ? "shared" : "exclusive";
    Names.Name name = lockSites.nameOf(recorder.lockSite);
    LockReport.Key key =
        new LockReport.Key(name.text(), recorder.typeWith(name), recorder.algorithm, access);
    int reserve = limits.byHeap() && !stalls ? limits.entries() / RESERVE : 0;
    if (key.name().equals(LockSites.OVERFLOW)
        || (entries.size() >= limits.entries() - reserve && !entries.containsKey(key))) {
      String type = recorder.kind == LockReport.Kind.LOCK ? LockSites.OVERFLOW : recorder.kind.id();
      key = new LockReport.Key(LockSites.OVERFLOW, type, null, access);
      if (entry == null && overflowedRecorders++ == 0 && limits.byHeap()) {
        notices.add(
            "a twentieth of this heap has room for "
                + limits.entries()
                + " entries, so further locks share "
                + LockSites.OVERFLOW);
      }
    }
    entry =
        entries.computeIfAbsent(
            key, fresh -> new EntryTotals(fresh, recorder.kind, lockSites.mode));
    if (!entry.isOverflow()) {
      entry.addAliases(name.aliases());
      if (recorder.family != null) {
        entry.turns = turns.of(key.name(), recorder.family.rotation());
      }
    }
    recorder.entry = entry;
    return entry;
  }
}
