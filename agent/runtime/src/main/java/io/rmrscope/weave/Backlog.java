package io.rmrscope.weave;

import io.rmrscope.log.Notices;
import io.rmrscope.probe.Session;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.lang.instrument.Instrumentation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Has classes retransformed that turned out to be lock code after they had loaded.
 *
 * <p>A thread of the agent does it, and a constructor that finds work to do only wakes that thread.
 * In exact mode, where no passage may be missed, the constructor's thread does the work itself.
 *
 * <p>A thread claims each class first. The JVM would otherwise block it behind another that is
 * retransforming the same class, and that one may be asking a loader whose lock this one holds. So
 * an application thread passes over what the agent's thread has claimed. In exact mode it waits for
 * a class that another application thread has claimed, but not for long.
 */
final class Backlog implements Runnable {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** In exact mode, how long work is left for a constructor, so that the two do not meet. */
  private static final long HEAD_START_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final long POLL_NANOS = 100_000;
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(10);

  private final Weaver weaver;
  private final Instrumentation instrumentation;
  private final boolean exact;
  private final Notices notices;
  private final Thread thread = AgentThreads.create("weaver", this);

  /** Who is retransforming each class. A thread adds and removes only its own. */
  private final Map<Class<?>, Thread> claims = new ConcurrentHashMap<>();

  /** Goes up whenever more classes may have fallen behind. */
  private final AtomicLong news = new AtomicLong();

  private volatile long leftUntil = System.nanoTime();
  private volatile boolean woken;
  private volatile Scan lastScan = new Scan(-1, 0);
  private volatile @Nullable Session session;

  /** The classes that one look found up to date. They stay so until the weaver learns something. */
  private static final class Scan {
    final long knowledge;
    final ClassSet upToDate;

    Scan(long knowledge, int classes) {
      this.knowledge = knowledge;
      upToDate = new ClassSet(classes);
    }

    boolean repeats(Scan last, Class<?> type) {
      return last.knowledge == knowledge && last.upToDate.contains(type);
    }
  }

  Backlog(Weaver weaver, Instrumentation instrumentation, boolean exact, Notices notices) {
    this.weaver = weaver;
    this.instrumentation = instrumentation;
    this.exact = exact;
    this.notices = notices;
  }

  /** Weaves what is loaded before it returns. */
  void start(Session started) {
    session = started;
    weaveUnclaimed();
    leftUntil = System.nanoTime();
    thread.start();
  }

  void stop() {
    session = null;
    LockSupport.unpark(thread);
    AgentThreads.join(thread, STOP_PATIENCE);
  }

  /**
   * Notes that there may be work. It is safe inside a transformer.
   *
   * @param beforeAConstructor whether a constructor will come to it before any passage needs it
   */
  void add(boolean beforeAConstructor) {
    if (exact && beforeAConstructor) {
      leftUntil = System.nanoTime() + HEAD_START_NANOS;
    }
    news.incrementAndGet();
    setBehind(true);
  }

  void catchUp() {
    if (!exact || AgentThreads.contains(Thread.currentThread())) {
      woken = true;
      LockSupport.unpark(thread);
      return;
    }
    weaveUnclaimed();
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (isClaimedByTheApplication() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(POLL_NANOS);
      if (!isClaimedByTheApplication()) {
        weaveUnclaimed(); // The other thread's classes may have led to more.
      }
    }
    if (claims.containsValue(thread)) {
      notices.add("a lock was made while lock code was being woven, so passages may be missing");
    }
  }

  boolean isBeingWoven(Class<?> type) {
    return claims.containsKey(type);
  }

  /** Whether the calling thread is retransforming {@code type} on the agent's behalf. */
  boolean isMine(Class<?> type) {
    return claims.get(type) == Thread.currentThread();
  }

  private boolean isClaimedByTheApplication() {
    for (Thread claimant : claims.values()) {
      if (claimant != thread && claimant != Thread.currentThread()) {
        return true;
      }
    }
    return false;
  }

  private boolean isLeftForAConstructor() {
    return Thread.currentThread() == thread && System.nanoTime() - leftUntil < 0;
  }

  @Override
  public void run() {
    while (session != null) {
      try {
        // Work that is passed over here is asked for again with the next tick.
        if (woken && !isLeftForAConstructor() && !Heap.standAside()) {
          woken = false;
          weaver.warmUp();
          weaveUnclaimed();
        } else {
          Thread.interrupted(); // Or parking would return at once.
          LockSupport.park();
        }
      } catch (RuntimeException | Error e) {
        if (!Heap.ranOut(e)) {
          notices.error("classes that turn out to be lock code late are no longer woven: " + e);
          return;
        }
      }
    }
  }

  private void weaveUnclaimed() {
    long seen;
    long failures = Heap.failures();
    do {
      seen = news.get();
      if (!weaveOnce()) {
        return;
      }
    } while (news.get() != seen && session != null && Heap.failures() == failures);
    if (claims.isEmpty()) {
      setBehind(false);
      if (news.get() != seen || !claims.isEmpty()) {
        setBehind(true); // It came after the last look.
      }
    }
  }

  /** Returns false if it left a class for a constructor. One can turn up while it is looking. */
  private boolean weaveOnce() {
    Thread me = Thread.currentThread();
    List<Class<?>> mine = new ArrayList<>();
    boolean finished = false;
    boolean leftNone = true;
    try {
      long knowledge = news.get() + weaver.progress();
      Class<?>[] loaded = instrumentation.getAllLoadedClasses();
      Scan scan = new Scan(knowledge, loaded.length);
      Scan last = lastScan;
      for (Class<?> type : loaded) {
        if (session == null || weaver.neverWeaves(type)) {
          continue;
        }
        if (scan.repeats(last, type) || !weaver.isBehind(type)) {
          scan.upToDate.add(type);
        } else if (isLeftForAConstructor()) {
          leftNone = false;
        } else {
          mine.add(type); // Listed first, so that a full heap cannot leave a claim behind.
          if (claims.putIfAbsent(type, me) != null) {
            mine.remove(mine.size() - 1);
          }
          setBehind(true);
        }
      }
      lastScan = scan;
      retransform(mine);
      finished = true;
      return leftNone;
    } finally {
      for (int i = 0; i < mine.size(); i++) {
        claims.remove(mine.get(i), me);
      }
      for (int i = 0; !finished && i < mine.size(); i++) {
        Class<?> type = mine.get(i);
        weaver.tryAgainLater(type.getName().replace('.', '/'), type.getClassLoader());
      }
    }
  }

  /** Outside exact mode only one thread comes here at a time. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  private void retransform(List<Class<?>> classes) {
    Session running = session;
    if (exact || running == null || classes.isEmpty()) {
      weaver.retransform(classes);
      return;
    }
    running.reweaving++;
    try {
      weaver.retransform(classes);
    } finally {
      running.reweaving++;
    }
  }

  private void setBehind(boolean behind) {
    Session running = session;
    if (running != null) {
      running.weavingIsBehind = behind;
    }
  }
}
