package io.rmrscope.record;

import io.rmrscope.config.Mode;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.LockSite;
import io.rmrscope.probe.Wait;
import io.rmrscope.report.LockReport;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.swap.Rotation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The events of the locks of one class, algorithm and access that come from one {@link
 * RecordedLockSite}.
 */
public final class SiteRecorder extends BatchRecorder {
  /** The recorders of locks whose algorithms take turns, one for each of the rotation's labels. */
  record Family(Rotation rotation, List<SiteRecorder> recorders) {}

  public final LockReport.Kind kind;
  final RecordedLockSite lockSite;
  final @Nullable String algorithm;
  final boolean isShared;

  /** The entry that the collector has chosen for this recorder. The watcher reads it too. */
  volatile @Nullable EntryTotals entry;

  /** Null until the watcher, which alone sets it, has seen a thread wait. */
  volatile @Nullable BlameSamples samples;

  /** Null unless its locks' algorithms take turns. */
  final @Nullable Family family;

  private final LockSites lockSites;
  private final String type;

  SiteRecorder(
      LockSites lockSites,
      RecordedLockSite lockSite,
      LockKind lockKind,
      @Nullable String algorithm,
      boolean shared,
      boolean ignored,
      @Nullable Family family) {
    super(
        ignored,
        shared,
        lockKind.ownerChecked,
        lockKind.builtIn,
        lockSites.mode == Mode.EXACT && lockKind.reportedAs == LockReport.Kind.LOCK);
    this.lockSites = lockSites;
    this.lockSite = lockSite;
    this.algorithm = algorithm;
    this.family = family;
    kind = lockKind.reportedAs;
    type = lockKind.type;
    isShared = shared;
  }

  /** For the monitors of one site, whose type comes with its name. */
  SiteRecorder(LockSites lockSites, RecordedLockSite lockSite) {
    super(
        lockSite.excluded,
        /* shared= */ false,
        /* ownerChecked= */ false,
        /* builtIn= */ true,
        /* exact= */ false);
    this.lockSites = lockSites;
    this.lockSite = lockSite;
    algorithm = null;
    family = null;
    kind = LockReport.Kind.MONITOR;
    type = "synchronized";
    isShared = false;
  }

  @Override
  public SiteRecorder inTurn() {
    return family == null ? this : family.recorders.get(family.rotation.counted());
  }

  /** The kind is looked up each time, as keeping it would keep the lock's class loader alive. */
  @Override
  public int holdCount(Object lock) {
    return lockSites.kindOf(lock.getClass()).holdCount(lock);
  }

  @Override
  public void waited(Wait wait) {
    super.waited(wait);
    if (leavesFastPathAlone(lockSites.mode, kind)) {
      count(wait.acquired() ? ACQUIRED : FAILED, 1, LiveThreads.idOf(wait.thread));
    }
  }

  /** Whether only the waits show that such locks are used. A monitor's sampler counts its own. */
  static boolean leavesFastPathAlone(Mode mode, LockReport.Kind kind) {
    return mode == Mode.CONTENTION
        && (kind == LockReport.Kind.LOCK || kind == LockReport.Kind.SEMAPHORE);
  }

  @Override
  public void findOwner(int hash) {
    lockSites.owners.look(this, hash);
  }

  /** Has the owner of one of several instances looked for, if it is worth a label. */
  public void askForOwner(int hash) {
    if (kind != LockReport.Kind.MONITOR && samples().claimOwnerSearch(hash)) {
      lockSites.owners.ask(this, hash);
    }
  }

  /** False for a semaphore that may be a signal, whose waiters would be idle and not kept out. */
  public boolean isReported() {
    return kind != LockReport.Kind.SEMAPHORE || lockSite.semaphores == LockSite.LIMITS;
  }

  /** Says that its semaphores have turned out to limit something. */
  public void limits() {
    lockSite.semaphores = LockSite.LIMITS;
  }

  /** Null until its site has been named. */
  public HoldSites.@Nullable Subject subject() {
    Names.Name name = lockSite.name;
    return name == null ? null : new HoldSites.Subject(name.text(), typeWith(name), kind);
  }

  String typeWith(Names.Name name) {
    return Objects.requireNonNullElse(name.type(), type);
  }

  /** A stall must be this long for its stack to be kept. */
  public long worthStackNanos() {
    EntryTotals totals = entry;
    return totals == null ? STALL_NANOS : totals.stalls.worthStackNanos;
  }

  /** For the watcher. */
  public BlameSamples samples() {
    BlameSamples known = samples;
    if (known == null) {
      samples = known = new BlameSamples(lockSites.stackRoom);
    }
    return known;
  }
}
