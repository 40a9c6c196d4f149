package io.rmrscope.record;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.config.Mode;
import io.rmrscope.naming.Callers;
import io.rmrscope.naming.MonitorSite;
import io.rmrscope.naming.NameSource;
import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.naming.Trail;
import io.rmrscope.probe.Origin;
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

/** Finds the place and the account of each lock, for the application's threads. */
public final class Places {
  static final String OVERFLOW = "(overflow)";

  private static final String MONITORS = "monitors";

  /** Every account, oldest first. */
  final Queue<LockAccount> accounts = new ConcurrentLinkedQueue<>();

  /** Locks that were put in the overflow entry because there were too many places. */
  final AtomicLong overflowed = new AtomicLong();

  /** How many more stacks the accounts may keep between them. */
  final AtomicInteger stackRoom;

  final InstanceOwners owners;

  private final Callers callers;
  private final ClassPatterns exclude;
  private final int maxPlaces;
  final Mode mode;
  private final ClassValue<LockKind> kinds;

  /** By the hash of a whole trail, or of as much of one as has turned out to decide its name. */
  private final Map<Long, Place> byTrail = new ConcurrentHashMap<>();

  public final Namer namer = new Namer();
  private final AtomicInteger made = new AtomicInteger();
  private final Place overflow = new Place(this, null, false);

  public Places(Woven woven, Callers callers, ClassPatterns exclude, Limits limits, Mode mode) {
    this.callers = callers;
    this.exclude = exclude;
    this.mode = mode;
    maxPlaces = limits.places();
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

  /** The place of the constructor, if {@code isNew}, or else the acquire that is on the stack. */
  public Origin of(Object lock, boolean isNew) {
    return of(Trail.take(lock, isNew, callers, byTrail::containsKey));
  }

  public Origin of(Trail trail) {
    return placeOf(trail);
  }

  private Place placeOf(NameSource trail) {
    Place place = byTrail.get(trail.hash());
    if (place != null) {
      return place;
    } else if (made.get() >= maxPlaces) {
      overflowed.incrementAndGet();
      return overflow;
    }
    boolean excluded = false;
    for (String maker : trail.classes()) {
      excluded |= exclude.matches(maker);
    }
    Place fresh = new Place(this, trail, excluded);
    place = byTrail.putIfAbsent(trail.hash(), fresh);
    if (place != null) {
      return place;
    }
    made.incrementAndGet();
    namer.add(fresh);
    return fresh;
  }

  LockAccount account(Place place, Object lock, boolean sharedMethod) {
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
    LockAccount account = place.accounts.get(key);
    if (account != null) {
      return account.inTurn();
    }
    boolean ignored = place.excluded || !kind.isLock || exclude.matches(type.getName());
    if (rotation == null) {
      return add(place, key, new LockAccount(this, place, kind, algorithm, shared, ignored, null));
    }
    LockAccount.Family family = new LockAccount.Family(rotation, new ArrayList<>());
    for (String label : rotation.labels()) {
      family.accounts().add(new LockAccount(this, place, kind, label, shared, ignored, family));
    }
    return add(place, key, family.accounts().get(0)).inTurn();
  }

  /** The account of the monitors at which threads block like this. */
  public LockAccount monitorAccount(MonitorSite site) {
    Place place = placeOf(site);
    LockAccount account = place.accounts.get(MONITORS);
    return account != null ? account : add(place, MONITORS, new LockAccount(this, place));
  }

  LockKind kindOf(Class<?> type) {
    return kinds.get(type);
  }

  private LockAccount add(Place place, String key, LockAccount fresh) {
    LockAccount account = place.accounts.putIfAbsent(key, fresh);
    if (account != null) {
      return account;
    }
    accounts.addAll(fresh.family == null ? List.of(fresh) : fresh.family.accounts());
    return fresh;
  }

  /** Has the new places named in the background. For the agent's threads only. */
  public void nameAll() {
    namer.start();
  }

  /** Waits for the name, but only briefly for a class loader. For the agent's threads only. */
  Names.Name nameOf(Place place) {
    namer.await(place);
    return Objects.requireNonNull(place.name);
  }

  /** Lets a later walk stop at the frames that turned out to decide the name. */
  void knowBy(long hash, Place place) {
    byTrail.putIfAbsent(hash, place);
  }
}
