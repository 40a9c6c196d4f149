package io.rmrscope.record;

import io.rmrscope.naming.Callers;
import io.rmrscope.naming.LoadedClasses;
import io.rmrscope.naming.SiteStack;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.LockSite;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Synchronizers;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.weave.PoolMethods;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The waits of threads that were parked on one of the JDK's locks or in a pool before the attach. A
 * running method keeps its old bytecode, so no probe opens or ends them. They are found by each
 * thread's park blocker, and end when the thread is seen to have left it.
 */
public final class EarlierWaits {
  private static final int MAX_VIRTUAL_STACKS = 10_000;

  private final Session session;
  private final LockSites lockSites;
  private final Callers callers;
  private final Instrumentation instrumentation;

  /** Written before the upkeep thread starts, and then only by that thread. */
  private List<Adopted> adopted = new ArrayList<>();

  private static final class Adopted {
    final Wait wait;
    final Object blocker;

    /** When the thread was first seen off its blocker, or 0. It may only be trying again. */
    long leftAt;

    Adopted(Wait wait, Object blocker) {
      this.wait = wait;
      this.blocker = blocker;
    }
  }

  public EarlierWaits(
      Session session, LockSites lockSites, Callers callers, Instrumentation instrumentation) {
    this.session = session;
    this.lockSites = lockSites;
    this.callers = callers;
    this.instrumentation = instrumentation;
  }

  /**
   * Opens a wait for each such thread. Call it once the probes are running.
   *
   * @param pools null if the JVM has none
   */
  public void adopt(@Nullable PoolMethods pools) {
    long now = System.nanoTime();
    LoadedClasses classes = null;
    IdentityHashMap<Object, LockSite> sites = new IdentityHashMap<>();
    boolean wasMuted = session.mute(true);
    try {
      List<Thread> threads = new LiveThreads().all();
      Set<Thread> borrowers = pools == null ? Set.of() : adoptBorrowers(threads, pools, now);
      for (Thread thread : threads) {
        Object blocker = LockSupport.getBlocker(thread);
        if (blocker == null || !Synchronizers.servesLock(blocker) || borrowers.contains(thread)) {
          continue;
        }
        boolean mayShare =
            !Synchronizers.isExclusive(blocker) && !Synchronizers.servesSemaphore(blocker);
        // A stack costs a safepoint, so a crowd of exclusive waiters has one taken for them all.
        LockSite site = sites.get(blocker);
        boolean needsStack = site == null || mayShare;
        StackTraceElement[] stack =
            needsStack ? ThreadViews.stackOf(thread) : new StackTraceElement[0];
        if (site == null) {
          classes =
              classes == null ? new LoadedClasses(instrumentation.getAllLoadedClasses()) : classes;
          site = lockSites.of(SiteStack.of(blocker.getClass(), stack, callers, classes));
          sites.put(blocker, site);
        }
        Wait wait = session.adopt(thread, blocker, mayShare && isShared(stack), site, now);
        wait.stack = needsStack ? stack : null;
        adopted.add(new Adopted(wait, blocker));
      }
    } finally {
      session.mute(wasMuted);
    }
  }

  /** Only its stack shows that a thread is in a pool. The pool's class stands for the pool. */
  private Set<Thread> adoptBorrowers(List<Thread> threads, PoolMethods pools, long now) {
    Set<Thread> borrowers = Collections.newSetFromMap(new IdentityHashMap<>());
    LoadedClasses classes = new LoadedClasses(instrumentation.getAllLoadedClasses());
    List<Thread> stopped = threads.stream().filter(each -> !LiveThreads.isVirtual(each)).toList();
    IdentityHashMap<Thread, StackTraceElement[]> platform = new IdentityHashMap<>();
    for (StackTraceElement[] stack : ThreadViews.stacksInOnePause(stopped)) {
      platform.put(stopped.get(platform.size()), stack);
    }
    int virtualStacks = 0;
    for (Thread thread : threads) {
      Object blocker = LockSupport.getBlocker(thread);
      StackTraceElement[] stack = platform.get(thread);
      if (blocker == null || (stack == null && virtualStacks++ >= MAX_VIRTUAL_STACKS)) {
        continue;
      }
      stack = stack != null ? stack : ThreadViews.stackOf(thread);
      Class<?> pool = poolIn(stack, pools, classes);
      if (pool != null
          && (!Synchronizers.servesLock(blocker) || Synchronizers.servesSemaphore(blocker))) {
        LockRecorder recorder =
            lockSites.of(SiteStack.of(pool, stack, callers, classes)).recorder(pool, false);
        Wait wait = session.adoptBorrower(thread, pool, recorder, now);
        wait.stack = stack;
        adopted.add(new Adopted(wait, blocker));
        borrowers.add(thread);
      }
    }
    return borrowers;
  }

  private static @Nullable Class<?> poolIn(
      StackTraceElement[] stack, PoolMethods pools, LoadedClasses classes) {
    for (int at = stack.length - 1; at >= 0; at--) {
      Class<?> type = pools.borrows(stack[at]) ? classes.of(stack[at]) : null;
      if (type != null) {
        return type.isAnonymousClass() ? type.getEnclosingClass() : type;
      }
    }
    return null;
  }

  /** Ends the waits whose threads have been away from their blockers for two calls running. */
  public void poll() {
    if (adopted.isEmpty()) {
      return;
    }
    long now = System.nanoTime();
    List<Adopted> open = new ArrayList<>();
    for (Adopted each : adopted) {
      if (LockSupport.getBlocker(each.wait.thread) == each.blocker) {
        each.leftAt = 0;
      } else if (each.leftAt == 0) {
        each.leftAt = now;
      } else {
        session.endAdopted(each.wait, each.leftAt);
      }
      if (each.wait.isOpen()) {
        open.add(each);
      }
    }
    adopted = open;
  }

  private static boolean isShared(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      // A traced copy, from before a detach, has its class in front.
      String method = frame.getMethodName().substring(frame.getMethodName().lastIndexOf('$') + 1);
      if (frame.getClassName().startsWith("java.util.concurrent.locks.")
          && (method.startsWith("acquireShared")
              || method.equals("tryAcquireSharedNanos")
              || method.equals("acquireRead"))) {
        return true;
      }
    }
    return false;
  }
}
