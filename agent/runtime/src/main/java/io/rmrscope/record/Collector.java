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
 * Moves batches from accounts into entries, and reports on those. It runs on the agent's threads,
 * and no application thread ever waits for it.
 */
public final class Collector {
  /**
   * Where the heap limits the entries, one in this many is kept for locks that threads stall on.
   */
  private static final int RESERVE = 8;

  private final Places places;
  private final Session session;
  private final HoldSites sites;
  private final Limits limits;
  private final Notices notices;
  private final long startNanos = System.nanoTime();
  private final Map<LockReport.Key, EntryTotals> entries = new LinkedHashMap<>();

  /** Batches on their way to an entry. They stay here if the heap runs out meanwhile. */
  private final Map<LockAccount, List<Batch>> drained = new LinkedHashMap<>();

  private final TurnLogs turns;

  private volatile @Nullable Supplier<List<Wait>> blocked;
  private long sliceStart;
  private long overflowedAccounts;

  public Collector(
      Places places, Session session, HoldSites sites, Limits limits, Notices notices) {
    this.sites = sites;
    this.places = places;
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
    for (LockAccount account : places.accounts) {
      EntryTotals entry = account.entry;
      if (entry != null) {
        blame.computeIfAbsent(entry, fresh).add(account);
      }
    }
    return entries.values().stream()
        .map(
            entry ->
                entry.toReport(
                    sliceStart, now, blame.computeIfAbsent(entry, fresh), costs, this::nameOf))
        .toList();
  }

  /** The name of an account's locks, even where their figures are in the overflow entry. */
  public String nameOf(LockAccount account) {
    return places.nameOf(account.place).text();
  }

  private void findSites() {
    Map<StackTable.Row, LockAccount> rows = new HashMap<>();
    for (LockAccount account : places.accounts) {
      EntryBlame.withoutSite(account).forEach(row -> rows.put(row, account));
    }
    sites.read(rows.keySet().stream().flatMap(row -> row.frames.stream()).toList());
    rows.forEach((row, account) -> EntryBlame.findSite(row, account, sites));
  }

  /** How many kinds of lock, or locks, went to an overflow entry. */
  public synchronized long overflowed() {
    return overflowedAccounts + places.overflowed.get();
  }

  /**
   * The open waits are read after the batches, so a wait that ends in between is missed this once
   * and never counted twice. Naming can be slow and comes last, so a slice ends at one instant.
   * Returns that instant.
   */
  private long collect() {
    session.flush();
    session.waits.settle(false);
    for (LockAccount account : places.accounts) {
      List<Batch> batches = account.batches.drain();
      if (!batches.isEmpty() && account.isReported()) {
        drained.computeIfAbsent(account, unused -> new ArrayList<>()).addAll(batches);
      }
    }
    Map<LockAccount, List<Wait>> unsettled = new LinkedHashMap<>();
    List<Wait> waiting = session.waits.unsettled();
    Supplier<List<Wait>> monitors = blocked;
    if (monitors != null) {
      monitors.get().stream().filter(Wait::isOpen).forEach(waiting::add);
    }
    for (Wait wait : waiting) {
      if (wait.account instanceof LockAccount account && account.isReported()) {
        unsettled.computeIfAbsent(account, unused -> new ArrayList<>()).add(wait);
      }
    }
    long now = System.nanoTime();
    drained.forEach(
        (account, batches) -> {
          boolean stalls = batches.stream().anyMatch(batch -> batch.waits.stalls > 0);
          EntryTotals entry = entryOf(account, stalls);
          while (!batches.isEmpty()) {
            entry.add(batches.remove(batches.size() - 1));
          }
        });
    drained.clear();
    Map<EntryTotals, WaitTotals> open = new HashMap<>();
    unsettled.forEach(
        (account, waits) -> {
          boolean stalls = waits.stream().anyMatch(w -> w.nanos(now) >= LockAccount.STALL_NANOS);
          WaitTotals sum = open.computeIfAbsent(entryOf(account, stalls), e -> new WaitTotals());
          waits.forEach(wait -> sum.add(wait, now));
        });
    WaitTotals none = new WaitTotals();
    entries.values().forEach(entry -> entry.setUnsettled(open.getOrDefault(entry, none)));
    return now;
  }

  /** An account that was put in the overflow entry can still get one of the reserve. */
  private EntryTotals entryOf(LockAccount account, boolean stalls) {
    EntryTotals entry = account.entry;
    boolean mayUseReserve = limits.byHeap() && stalls;
    if (entry != null && !(entry.isOverflow() && mayUseReserve)) {
      return entry;
    }
    String access = account.isShared ? "shared" : "exclusive";
    Names.Name name = places.nameOf(account.place);
    LockReport.Key key =
        new LockReport.Key(name.text(), account.typeWith(name), account.algorithm, access);
    int reserve = limits.byHeap() && !stalls ? limits.entries() / RESERVE : 0;
    if (key.name().equals(Places.OVERFLOW)
        || (entries.size() >= limits.entries() - reserve && !entries.containsKey(key))) {
      String type = account.kind == LockReport.Kind.LOCK ? Places.OVERFLOW : account.kind.id();
      key = new LockReport.Key(Places.OVERFLOW, type, null, access);
      if (entry == null && overflowedAccounts++ == 0 && limits.byHeap()) {
        notices.add(
            "a twentieth of this heap has room for "
                + limits.entries()
                + " entries, so further locks share "
                + Places.OVERFLOW);
      }
    }
    entry =
        entries.computeIfAbsent(key, fresh -> new EntryTotals(fresh, account.kind, places.mode));
    if (!entry.isOverflow()) {
      entry.addAliases(name.aliases());
      if (account.family != null) {
        entry.turns = turns.of(key.name(), account.family.rotation());
      }
    }
    account.entry = entry;
    return entry;
  }
}
