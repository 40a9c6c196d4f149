package io.rmrscope.naming;

import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Names locks on a thread of its own, since that means asking the application's class loaders for
 * files, and a loader may be part of the very hang that a report is to show.
 *
 * <p>A thread that is stuck in a loader is left behind and another goes on. Until the first comes
 * back, that loader is not asked again, and its locks are named by the stack alone: after a method
 * and not a field. A name never changes once it is given.
 */
public final class Namer {
  /** Something that needs class files to be put into words. */
  public interface Unnamed {
    boolean isNamed();

    /**
     * Finds the words, asking a class's loader only if {@code mayRead} allows it. Two threads may
     * do that, and only the first to finish has its result run, which is to keep the words.
     */
    Runnable read(Predicate<Class<?>> mayRead);
  }

  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A thread that can run may only be short of CPU, so it is given this many times as long. */
  private static final int RUNNABLE_FACTOR = 10;

  private static final long POLL_NANOS = 1_000_000;
  private static final int MAX_STUCK = 4;

  private final Deque<Unnamed> queue = new ConcurrentLinkedDeque<>();

  // Guarded by this, which no application thread takes and which is never held inside a loader.
  private final List<Worker> stuck = new ArrayList<>();
  private @Nullable Worker worker;

  /** Never waits, so an application thread may call it. */
  public void add(Unnamed subject) {
    queue.add(subject);
  }

  /** Has what was added named in the background. The thread ends when there is no more. */
  public synchronized void start() {
    if (!queue.isEmpty()) {
      var unused = worker();
    }
  }

  /** Returns once {@code subject} has its name. For the agent's threads only. */
  public void await(Unnamed subject) {
    Worker watched = null;
    long waited = 0;
    while (!subject.isNamed()) {
      Worker current = worker();
      if (current != watched || current.progressed) {
        current.progressed = false;
        waited = 0;
      }
      watched = current;
      if (queue.peekFirst() != subject && current.subject != subject) {
        queue.addFirst(subject);
      }
      Thread.interrupted(); // Or parking would return at once.
      LockSupport.parkNanos(POLL_NANOS);
      Throwable failure = current.failure;
      if (failure != null) {
        throw new IllegalStateException("cannot name a lock", failure);
      }
      // Counts polls and not time, so that a pause of the whole JVM is not held against a loader.
      boolean runnable = current.thread.getState() == Thread.State.RUNNABLE;
      waited += runnable ? POLL_NANOS / RUNNABLE_FACTOR : POLL_NANOS;
      if (waited >= PATIENCE_NANOS) {
        leaveBehind(current);
      }
    }
  }

  private synchronized Worker worker() {
    if (worker == null || !worker.thread.isAlive()) {
      Worker fresh = new Worker();
      fresh.thread.start();
      worker = fresh;
    }
    return worker;
  }

  private synchronized void leaveBehind(Worker late) {
    if (worker == late) {
      stuck.add(late);
      worker = null;
    }
  }

  private final class Worker implements Runnable {
    final Thread thread = AgentThreads.create("names", this);
    volatile @Nullable Unnamed subject;
    volatile @Nullable Throwable failure;

    /** Set by the worker with each name, and cleared by whoever waits for it. */
    volatile boolean progressed;

    /** The loader that was asked last. Guarded by the namer. */
    private @Nullable ClassLoader asked;

    @Override
    public void run() {
      try {
        for (Unnamed next = next(); next != null; next = next()) {
          if (!next.isNamed()) {
            give(next, read(next));
          }
        }
      } catch (RuntimeException | Error e) {
        failure = e; // Whoever needs the name asks for it again.
      } finally {
        synchronized (Namer.this) {
          stuck.remove(this);
          worker = worker == this ? null : worker;
        }
      }
    }

    private @Nullable Unnamed next() {
      synchronized (Namer.this) {
        subject = worker == this ? queue.poll() : null;
        return subject;
      }
    }

    private Runnable read(Unnamed unnamed) {
      try {
        return unnamed.read(this::mayAskFor);
      } catch (RuntimeException | Error fromALoader) {
        if (Heap.ranOut(fromALoader)) {
          throw fromALoader; // A later try will find the better name.
        }
        return unnamed.read(type -> false);
      }
    }

    private boolean mayAskFor(Class<?> type) {
      synchronized (Namer.this) {
        asked = type.getClassLoader();
        return stuck.size() < MAX_STUCK && stuck.stream().noneMatch(other -> other.asked == asked);
      }
    }

    private void give(Unnamed named, Runnable keep) {
      synchronized (Namer.this) {
        if (!named.isNamed()) {
          keep.run();
        }
        progressed = true;
      }
    }
  }
}
