package io.rmrscope.record;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.config.Mode;
import io.rmrscope.naming.Callers;
import io.rmrscope.naming.MonitorSite;
import io.rmrscope.naming.NameSource;
import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.naming.SiteStack;
import io.rmrscope.probe.LockSite;
import io.rmrscope.swap.Rotation;
import io.rmrscope.weave.Woven;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Finds the site and the recorder of each lock, for the application's threads. */
public final class LockSites {
  static final String OVERFLOW = "(overflow)";

  private static final String MONITORS = "monitors";

  /** Every recorder, oldest first. */
  final Queue<SiteRecorder> recorders = new ConcurrentLinkedQueue<>();

  /** Locks that were put in the overflow entry because there were too many sites. */
  final AtomicLong overflowed = new AtomicLong();

  /** How many more stacks the recorders may keep between them. */
  final AtomicInteger stackRoom;

  final InstanceOwners owners;

  private final Callers callers;
  private final ClassPatterns exclude;
  private final int maxLockSites;
  final Mode mode;
  private final ClassValue<LockKind> kinds;

  /**
   * By the hash of a whole site stack, or of as much of one as has turned out to decide its name.
   */
  private final Map<Long, RecordedLockSite> bySiteStack = new ConcurrentHashMap<>();

  public final Namer namer = new Namer();
  private final AtomicInteger made = new AtomicInteger();
  private final RecordedLockSite overflow = new RecordedLockSite(this, null, false);

  public LockSites(Woven woven, Callers callers, ClassPatterns exclude, Limits limits, Mode mode) {
    this.callers = callers;
    this.exclude = exclude;
    this.mode = mode;
    maxLockSites = limits.lockSites();
    stackRoom = new AtomicInteger(limits.stacks());
    owners = new InstanceOwners(namer);
    overflow.name = new Names.Name(OVERFLOW, 0, List.of(), null);
    kinds =
        new ClassValue<>() {
          @Override
          protected LockKind computeValue(Class<?> type) {
            return new LockKind(type, woven);
          }
        };
  }

  /** The site of the constructor, if {@code isNew}, or else the acquire that is on the stack. */
  public LockSite of(Object lock, boolean isNew) {
    return of(SiteStack.take(lock, isNew, callers, bySiteStack::containsKey));
  }

  public LockSite of(SiteStack siteStack) {
    return lockSiteOf(siteStack);
  }

  private RecordedLockSite lockSiteOf(NameSource siteStack) {
    RecordedLockSite lockSite = bySiteStack.get(siteStack.hash());
    if (lockSite != null) {
      return lockSite;
    } else if (made.get() >= maxLockSites) {
      overflowed.incrementAndGet();
      return overflow;
    }
    boolean excluded = false;
    for (String maker : siteStack.classes()) {
      excluded |= exclude.matches(maker);
    }
    RecordedLockSite fresh = new RecordedLockSite(this, siteStack, excluded);
    lockSite = bySiteStack.putIfAbsent(siteStack.hash(), fresh);
    if (lockSite != null) {
      return lockSite;
    }
    made.incrementAndGet();
    namer.add(fresh);
    return fresh;
  }

  SiteRecorder recorder(RecordedLockSite lockSite, Object lock, boolean sharedMethod) {
    // The lock of a class's static methods is the class itself.
    Class<?> type = lock instanceof Class<?> owner ? owner : lock.getClass();
    LockKind kind = kinds.get(type);
    String algorithm = lock == type ? null : kind.algorithmOf(lock);
    boolean shared = sharedMethod || kind.shared;
    Rotation rotation = Rotation.of(lock);
    String key =
        type.getName()
            + (shared ? " shared " : " exclusive ")
            + (rotation == null ? algorithm : rotation);
    SiteRecorder recorder = lockSite.recorders.get(key);
    if (recorder != null) {
      return recorder.inTurn();
    }
    boolean ignored = lockSite.excluded || !kind.isLock || exclude.matches(type.getName());
    if (rotation == null) {
      return add(
          lockSite, key, new SiteRecorder(this, lockSite, kind, algorithm, shared, ignored, null));
    }
    SiteRecorder.Family family = new SiteRecorder.Family(rotation, new ArrayList<>());
    for (String label : rotation.labels()) {
      family
          .recorders()
          .add(new SiteRecorder(this, lockSite, kind, label, shared, ignored, family));
    }
    return add(lockSite, key, family.recorders().get(0)).inTurn();
  }

  /** The recorder of the monitors at which threads block like this. */
  public SiteRecorder monitorRecorder(MonitorSite site) {
    RecordedLockSite lockSite = lockSiteOf(site);
    SiteRecorder recorder = lockSite.recorders.get(MONITORS);
    return recorder != null ? recorder : add(lockSite, MONITORS, new SiteRecorder(this, lockSite));
  }

  LockKind kindOf(Class<?> type) {
    return kinds.get(type);
  }

  private SiteRecorder add(RecordedLockSite lockSite, String key, SiteRecorder fresh) {
    SiteRecorder recorder = lockSite.recorders.putIfAbsent(key, fresh);
    if (recorder != null) {
      return recorder;
    }
    recorders.addAll(fresh.family == null ? List.of(fresh) : fresh.family.recorders());
    return fresh;
  }

  /** Has the new sites named in the background. For the agent's threads only. */
  public void nameAll() {
    namer.start();
  }

  /** Waits for the name, but only briefly for a class loader. For the agent's threads only. */
  Names.Name nameOf(RecordedLockSite lockSite) {
    namer.await(lockSite);
    return Objects.requireNonNull(lockSite.name);
  }

  /** Lets a later walk stop at the frames that turned out to decide the name. */
  void knowBy(long hash, RecordedLockSite lockSite) {
    bySiteStack.putIfAbsent(hash, lockSite);
  }
}
