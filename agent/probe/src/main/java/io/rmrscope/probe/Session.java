package io.rmrscope.probe;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** Everything that the probes know between one start and one stop of the agent. */
public final class Session {
  private static final int RECENT_THREADS = 1024;

  /** By thread id. A constant, which saves each use two loads. It is emptied at a start or stop. */
  private static final @Nullable Tracer[] RECENT = new Tracer[RECENT_THREADS];

  /** Null while probes are to do nothing. */
  static volatile @Nullable Session current;

  /** Null in exact mode. */
  public final @Nullable Sampler sampler;

  /** False where only waits are measured. It is set before the start. */
  public boolean traces = true;

  /** Null where the {@code line} model is not counted. It is set before the start. */
  public @Nullable CacheLines lines;

  /** Set by the weaver when {@link Host#catchUp} has work to do. */
  public volatile boolean weavingIsBehind;

  /** Goes up as the weaver begins to change the JDK's locks to another form, and as it ends. */
  public volatile int reweaving;

  public final WaitRegistry waits = new WaitRegistry();
  public final StackAllowance stackAllowance = new StackAllowance();

  /** A coarse clock, which the watcher advances. It is never 0. */
  static int epoch = 1;

  final Host host;

  /** Null where each thread is its own node. */
  final @Nullable Locator locator;

  final Layouts layouts;
  final Table<Shadow> shadows;
  final Table<LockState> locks;
  final AtomicLong lostHolds = new AtomicLong();

  /** Keyed by thread, not kept in a thread local, which pools clear between tasks. */
  final Table<Tracer> tracers;

  private final AtomicInteger threadNodes = new AtomicInteger();
  private final AtomicLong starved = new AtomicLong();
  private final AtomicLong lostWaits = new AtomicLong();

  /**
   * @param budget the share of one CPU that sampling may use, unless {@code exact}
   * @param capacity how many locks, how many other objects and how many threads are tracked
   */
  public Session(Host host, @Nullable Locator locator, boolean exact, double budget, int capacity) {
    this.host = host;
    this.locator = locator;
    sampler = exact ? null : new Sampler(budget);
    layouts = new Layouts(host);
    shadows = new Table<>(capacity);
    locks = new Table<>(capacity);
    tracers = new Table<>(capacity);
  }

  public void start() {
    Gate.reset(sampler == null);
    Allowance.start(sampler == null);
    Arrays.fill(RECENT, null);
    current = this;
  }

  /** Passages in flight are forgotten. Open waits count until now. */
  public void stop() {
    if (current == this) {
      current = null;
      if (sampler != null) {
        sampler.stop();
      }
      waits.endAll();
      Allowance.stop();
      Gate.reset(false);
      Arrays.fill(RECENT, null);
    }
  }

  public boolean isRunning() {
    return current == this;
  }

  /** Frees what was kept for objects that have been collected. */
  public void sweep() {
    shadows.sweep();
    locks.sweep();
    tracers.sweep();
    if (lines != null) {
      lines.sweep();
    }
    for (int i = 0; i < RECENT.length; i++) {
      Tracer tracer = RECENT[i];
      if (tracer != null && tracer.refersTo(null)) {
        RECENT[i] = null;
      }
    }
  }

  /** For the watcher, at each look. */
  public void advanceEpoch() {
    epoch = epoch == Integer.MAX_VALUE ? 1 : epoch + 1;
  }

  /** Brings the accounts' counts up to date, for a report. For the agent's threads. */
  public void flush() {
    if (sampler != null) {
      sampler.flush();
    }
    for (int slot = tracers.next(0); slot >= 0; slot = tracers.next(slot + 1)) {
      Tracer tracer = tracers.at(slot);
      Holdings holdings = tracer == null ? null : tracer.holdings;
      if (holdings != null) {
        holdings.flush();
      }
    }
  }

  /** Sets whether the calling thread's probes are ignored, and returns the old setting. */
  public boolean mute(boolean muted) {
    Tracer tracer = tracer();
    boolean was = tracer.muted;
    tracer.muted = muted;
    return was;
  }

  /** Traces every passage of {@code lock} into {@code account}, outside the budget, or none. */
  public void trace(Object lock, @Nullable Account account) {
    LockState state = lockState(lock);
    state.durable = true;
    state.seenFromBirth = true;
    if (account != null) {
      state.account = account;
      account.quota = new Quota(Long.MAX_VALUE);
    }
    if (sampler != null) {
      state.setOpen(account != null);
    }
  }

  /** Declares that the stand-in's parts are only ever used by {@code outer}, which is counted. */
  public void delegates(Object outer, StandIn standIn) {
    List<Lock> parts = standIn.parts();
    for (int i = 0; i < parts.size(); i++) {
      declarePart(outer, parts.get(i));
    }
  }

  private void declarePart(Object outer, Object inner) {
    LockState state = lockState(inner);
    state.outer = lockState(outer);
    state.delegate = true;
    state.isPart = true;
    link(state, inner, tracer().actor);
    if (sampler != null) {
      Gate.setLane(state.hash, Sampler.DELEGATES);
    }
  }

  /** Lets a wait on the synchronizer of a JDK lock find that lock. */
  @DontInline
  void link(LockState lock, Object object, Actor actor) {
    Object synchronizer = Synchronizers.of(object);
    StandIn standIn = StandIn.of(object);
    if (standIn != null) {
      delegates(object, standIn); // It may have been swapped before the last attach.
    } else if (synchronizer != null) {
      Shadow shadow = shadow(synchronizer, actor, true);
      if (Synchronizers.isReadLock(object)) {
        shadow.sharedLock = lock;
      } else {
        shadow.exclusiveLock = lock;
      }
      shadow.favoured |= lock.favoured;
    }
  }

  /** The JDK lock that {@code synchronizer} is part of, if the two have been linked. */
  @Nullable LockState lockOf(Object synchronizer, boolean shared) {
    Shadow shadow = shadows.find(synchronizer);
    return shadow == null ? null : shared ? shadow.sharedLock : shadow.exclusiveLock;
  }

  /**
   * Opens a wait for a thread that parked on a JDK lock before the probes came. It lasts until
   * {@link #endAdopted}, or until that thread next waits there.
   *
   * @param origin names the lock, unless it has a name already
   */
  public Wait adopt(Thread thread, Object synchronizer, boolean shared, Origin origin, long since) {
    LockState linked = lockOf(synchronizer, shared);
    Account account = linked == null ? null : linked.account;
    if (account == null) {
      LockState lock = lockState(synchronizer);
      if (lock.origin == null) {
        lock.origin = origin;
      }
      account = tracer().accountOf(lock, synchronizer, shared ? Op.SHARED : 0);
    }
    Wait wait = new Wait(thread, account, synchronizer, shared ? Op.SHARED : 0);
    if (!account.ignored && waits.of(thread, synchronizer) == null) {
      wait.begin(since);
      add(wait);
    }
    return wait;
  }

  /** The same for a thread that is parked under a pool's method. {@code pool} stands for that. */
  public Wait adoptBorrower(Thread thread, Object pool, Account account, long since) {
    Wait wait = new Wait(thread, account, pool, Op.ACQUIRE | Op.POOL);
    if (!account.ignored && waits.of(thread, null) == null) {
      wait.begin(since);
      add(wait);
    }
    return wait;
  }

  public void endAdopted(Wait wait, long at) {
    if (wait.isOpen()) {
      wait.sawRelease = true;
      wait.end(at, false);
    }
  }

  void add(Wait wait) {
    if (!waits.add(wait)) {
      lostWaits.incrementAndGet();
    }
  }

  /** Waits that were not measured, because more threads were waiting than the registry holds. */
  public long lostWaits() {
    return lostWaits.get();
  }

  public long evictedLocks() {
    return locks.evictions;
  }

  public long evictedObjects() {
    return shadows.evictions + tracers.evictions;
  }

  /** Passages that were counted but not traced, because their hold could not be kept. */
  public long lostHolds() {
    return lostHolds.get();
  }

  /** Events that were lost because the thread ran out of stack or heap inside a probe. */
  public long starvedProbes() {
    return starved.get();
  }

  /**
   * The calling thread's tracer, if it can be had without a call. Just after a stop it may still be
   * that session's.
   */
  @ForceInline
  static @Nullable Tracer recentTracer() {
    long id = Gate.threadId();
    Tracer tracer = RECENT[(int) id & (RECENT_THREADS - 1)];
    return tracer != null && tracer.threadId == id ? tracer : null;
  }

  /** Makes none, since it is called wherever a thread parks. */
  @Nullable Tracer existingTracer() {
    Tracer tracer = recentTracer();
    return tracer != null && tracer.session == this ? tracer : tracers.find(Thread.currentThread());
  }

  @ForceInline
  Tracer tracer() {
    Tracer tracer = recentTracer();
    return tracer != null && tracer.session == this ? tracer : findTracer(Gate.threadId());
  }

  @DontInline
  private Tracer findTracer(long id) {
    Thread thread = Thread.currentThread();
    Tracer tracer = tracers.find(thread);
    if (tracer == null) {
      Node own = new Node(-threadNodes.incrementAndGet(), label(thread, id));
      tracer = tracers.add(thread, new Tracer(this, thread, new Actor(id, own)));
      tracer.muted = host.isAgentThread(thread);
    }
    // A thread has no id yet while the JVM attaches it.
    if (id != 0 && current == this) {
      RECENT[(int) id & (RECENT_THREADS - 1)] = tracer;
    }
    return tracer;
  }

  private static String label(Thread thread, long id) {
    String name = thread.getName();
    return name == null || name.isEmpty() ? "#" + id : name;
  }

  /**
   * Begins a probe that notes a new object, before it allocates anything. Returns 0 where its
   * {@link AllocationGaps} do not matter, as for a queue node.
   */
  long beginAllocating() {
    Tracer tracer = recentTracer();
    boolean ignored = tracer != null && (tracer.muted || tracer.accesses.isInSection());
    return lines == null || ignored ? 0 : Addresses.ofNewMarker();
  }

  Shadow shadow(Object object, Actor actor, boolean inferred) {
    Shadow shadow = shadows.find(object);
    return shadow != null ? shadow : shadows.add(object, new Shadow(object, actor, inferred));
  }

  LockState lockState(Object lock) {
    LockState state = locks.find(lock);
    return state != null ? state : locks.add(lock, new LockState(lock));
  }

  /** Want of stack or heap is the application's state and passes. Anything else is our fault. */
  void fault(Throwable cause) {
    try {
      if (cause instanceof VirtualMachineError) {
        starved.incrementAndGet();
      } else if (current == this) {
        stop();
        host.failed(cause);
      }
    } catch (Throwable stillNoRoom) {
      // There is nothing left to report with.
    }
  }
}
