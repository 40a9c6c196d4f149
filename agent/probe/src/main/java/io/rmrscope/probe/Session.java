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
  private static final @Nullable ThreadTracer[] RECENT = new ThreadTracer[RECENT_THREADS];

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

  final FieldOffsetsByClass fieldOffsetsByClass;
  final WeakIdentityTable<ObjectState> objectStates;
  final WeakIdentityTable<LockState> locks;
  final AtomicLong lostHolds = new AtomicLong();

  /** Keyed by thread, not kept in a thread local, which pools clear between tasks. */
  final WeakIdentityTable<ThreadTracer> tracers;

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
    fieldOffsetsByClass = new FieldOffsetsByClass(host);
    objectStates = new WeakIdentityTable<>(capacity);
    locks = new WeakIdentityTable<>(capacity);
    tracers = new WeakIdentityTable<>(capacity);
  }

  public void start() {
    SamplingTables.reset(sampler == null);
    AllocationRateLimit.start(sampler == null);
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
      AllocationRateLimit.stop();
      SamplingTables.reset(false);
      Arrays.fill(RECENT, null);
    }
  }

  public boolean isRunning() {
    return current == this;
  }

  /** Frees what was kept for objects that have been collected. */
  public void sweep() {
    objectStates.sweep();
    locks.sweep();
    tracers.sweep();
    if (lines != null) {
      lines.sweep();
    }
    for (int i = 0; i < RECENT.length; i++) {
      ThreadTracer tracer = RECENT[i];
      if (tracer != null && tracer.refersTo(null)) {
        RECENT[i] = null;
      }
    }
  }

  /** For the watcher, at each look. */
  public void advanceEpoch() {
    epoch = epoch == Integer.MAX_VALUE ? 1 : epoch + 1;
  }

  /** Brings the recorders' counts up to date, for a report. For the agent's threads. */
  public void flush() {
    if (sampler != null) {
      sampler.flush();
    }
    for (int slot = tracers.next(0); slot >= 0; slot = tracers.next(slot + 1)) {
      ThreadTracer tracer = tracers.at(slot);
      Holdings holdings = tracer == null ? null : tracer.holdings;
      if (holdings != null) {
        holdings.flush();
      }
    }
  }

  /** Sets whether the calling thread's probes are ignored, and returns the old setting. */
  public boolean mute(boolean muted) {
    ThreadTracer tracer = tracer();
    boolean was = tracer.muted;
    tracer.muted = muted;
    return was;
  }

  /** Traces every passage of {@code lock} into {@code recorder}, outside the budget, or none. */
  public void trace(Object lock, @Nullable LockRecorder recorder) {
    LockState state = lockState(lock);
    state.durable = true;
    state.seenFromBirth = true;
    if (recorder != null) {
      state.recorder = recorder;
      recorder.traceBudget = new TraceBudget(Long.MAX_VALUE);
    }
    if (sampler != null) {
      state.setOpen(recorder != null);
    }
  }

  /**
   * Declares that the swapped lock's parts are only ever used by {@code outer}, which is counted.
   */
  public void delegates(Object outer, SwappedLock swappedLock) {
    List<Lock> parts = swappedLock.parts();
    for (int i = 0; i < parts.size(); i++) {
      declarePart(outer, parts.get(i));
    }
  }

  private void declarePart(Object outer, Object inner) {
    LockState state = lockState(inner);
    state.outer = lockState(outer);
    state.delegate = true;
    state.isPart = true;
    link(state, inner, tracer().identity);
    if (sampler != null) {
      SamplingTables.setLane(state.hash, Sampler.DELEGATES);
    }
  }

  /** Lets a wait on the synchronizer of a JDK lock find that lock. */
  @DontInline
  void link(LockState lock, Object object, ThreadIdentity identity) {
    Object synchronizer = Synchronizers.of(object);
    SwappedLock swappedLock = SwappedLock.of(object);
    if (swappedLock != null) {
      delegates(object, swappedLock); // It may have been swapped before the last attach.
    } else if (synchronizer != null) {
      ObjectState objectState = objectState(synchronizer, identity, true);
      if (Synchronizers.isReadLock(object)) {
        objectState.sharedLock = lock;
      } else {
        objectState.exclusiveLock = lock;
      }
      objectState.favoured |= lock.favoured;
    }
  }

  /** The JDK lock that {@code synchronizer} is part of, if the two have been linked. */
  @Nullable LockState lockOf(Object synchronizer, boolean shared) {
    ObjectState objectState = objectStates.find(synchronizer);
    return objectState == null ? null : shared ? objectState.sharedLock : objectState.exclusiveLock;
  }

  /**
   * Opens a wait for a thread that parked on a JDK lock before the probes came. It lasts until
   * {@link #endAdopted}, or until that thread next waits there.
   *
   * @param site names the lock, unless it has a name already
   */
  public Wait adopt(Thread thread, Object synchronizer, boolean shared, LockSite site, long since) {
    LockState linked = lockOf(synchronizer, shared);
    LockRecorder recorder = linked == null ? null : linked.recorder;
    if (recorder == null) {
      LockState lock = lockState(synchronizer);
      if (lock.site == null) {
        lock.site = site;
      }
      recorder = tracer().recorderOf(lock, synchronizer, shared ? Op.SHARED : 0);
    }
    Wait wait = new Wait(thread, recorder, synchronizer, shared ? Op.SHARED : 0);
    if (!recorder.ignored && waits.of(thread, synchronizer) == null) {
      wait.begin(since);
      add(wait);
    }
    return wait;
  }

  /** The same for a thread that is parked under a pool's method. {@code pool} stands for that. */
  public Wait adoptBorrower(Thread thread, Object pool, LockRecorder recorder, long since) {
    Wait wait = new Wait(thread, recorder, pool, Op.ACQUIRE | Op.POOL);
    if (!recorder.ignored && waits.of(thread, null) == null) {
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
    return objectStates.evictions + tracers.evictions;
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
  static @Nullable ThreadTracer recentTracer() {
    long id = SamplingTables.threadId();
    ThreadTracer tracer = RECENT[(int) id & (RECENT_THREADS - 1)];
    return tracer != null && tracer.threadId == id ? tracer : null;
  }

  /** Makes none, since it is called wherever a thread parks. */
  @Nullable ThreadTracer existingTracer() {
    ThreadTracer tracer = recentTracer();
    return tracer != null && tracer.session == this ? tracer : tracers.find(Thread.currentThread());
  }

  @ForceInline
  ThreadTracer tracer() {
    ThreadTracer tracer = recentTracer();
    return tracer != null && tracer.session == this
        ? tracer
        : findTracer(SamplingTables.threadId());
  }

  @DontInline
  private ThreadTracer findTracer(long id) {
    Thread thread = Thread.currentThread();
    ThreadTracer tracer = tracers.find(thread);
    if (tracer == null) {
      Node own = new Node(-threadNodes.incrementAndGet(), label(thread, id));
      tracer = tracers.add(thread, new ThreadTracer(this, thread, new ThreadIdentity(id, own)));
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
    ThreadTracer tracer = recentTracer();
    boolean ignored = tracer != null && (tracer.muted || tracer.accesses.isInSection());
    return lines == null || ignored ? 0 : Addresses.ofNewMarker();
  }

  ObjectState objectState(Object object, ThreadIdentity identity, boolean inferred) {
    ObjectState objectState = objectStates.find(object);
    return objectState != null
        ? objectState
        : objectStates.add(object, new ObjectState(object, identity, inferred));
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
