package io.rmrscope.explore;

import io.rmrscope.locks.Mutex;
import io.rmrscope.locks.WaitPolicy;
import java.util.List;
import java.util.stream.IntStream;

/** One schedule: every process makes its passages through a fresh mutex. */
final class Run {
  /** Turns without a passage after which the schedule becomes round-robin, and so fair. */
  private static final int FAIR_AFTER = 5_000;

  /** Turns without a passage that count as a deadlock. A passage takes a few hundred at most. */
  private static final int STUCK_AFTER = 20_000;

  private static final int NANOS_PER_PAUSE = 100;

  /** Never started. They are what the processes see as their threads. */
  private static final List<Thread> THREADS =
      IntStream.range(0, 16).mapToObj(Run::standIn).toList();

  long clock;

  private final Mutex mutex;
  private final boolean parks;
  private final Strategy strategy;
  private final Player[] processes;
  private int running;
  private int unfinished;
  private int parked;
  private int permits;
  private int inside = -1;
  private int readers;
  private int idleTurns;

  Run(Mutex mutex, WaitPolicy policy, int processes, int passages, Strategy strategy) {
    this.mutex = mutex;
    this.parks = policy == WaitPolicy.SPIN_THEN_PARK;
    this.strategy = strategy;
    this.processes = new Player[processes];
    for (int p = 0; p < processes; p++) {
      this.processes[p] = new Player(p, passages);
    }
    unfinished = (1 << processes) - 1;
  }

  /** Plays the schedule to its end, or throws a {@link Violation}. */
  void play() {
    Hooks.run = this;
    try {
      while (unfinished != 0) {
        Player process = processes[running];
        if (process.coroutine.advance(process)) {
          unfinished &= ~(1 << process.p);
          if (unfinished != 0) {
            switchesAtPause();
          }
        }
      }
    } finally {
      Hooks.run = null;
    }
  }

  boolean parks() {
    return parks;
  }

  Thread thread() {
    return THREADS.get(running);
  }

  boolean switchesAtStep() {
    return switchesTo(isFair() ? running : strategy.atStep(running, enabled(), isInside(running)));
  }

  boolean switchesAtPause() {
    clock += NANOS_PER_PAUSE;
    int enabled = enabled();
    return switchesTo(
        isFair() ? Strategy.after(running, enabled) : strategy.atWait(running, enabled));
  }

  /** Uses up the running process's permit, or parks it and returns true. */
  boolean blocks() {
    int me = 1 << running;
    if ((permits & me) != 0) {
      permits &= ~me;
      return false;
    }
    parked |= me;
    return switchesAtPause();
  }

  void unpark(Thread thread) {
    int other = 1 << THREADS.indexOf(thread);
    permits |= other & ~parked;
    parked &= ~other;
  }

  private boolean isInside(int p) {
    return inside == p || (readers & (1 << p)) != 0;
  }

  private boolean isFair() {
    return idleTurns > FAIR_AFTER;
  }

  private int enabled() {
    if ((unfinished & ~parked) == 0) {
      throw new Violation("deadlock: every remaining process is parked");
    }
    return unfinished & ~parked;
  }

  private boolean switchesTo(int next) {
    if (++idleTurns > STUCK_AFTER) {
      throw new Violation("deadlock: no passage ends under a fair schedule");
    }
    boolean switches = next != running;
    running = next;
    return switches;
  }

  private static Thread standIn(int p) {
    return new Thread() {
      @Override
      public long getId() {
        return p; // The Lock layer chooses a seat by it, and a run must repeat in another JVM.
      }
    };
  }

  private enum Section {
    NONCRITICAL,
    ENTRY,
    CRITICAL,
    EXIT
  }

  /** This class is not woven, so it keeps its own place, and repeats a call that was suspended. */
  private final class Player implements Runnable {
    final Coroutine coroutine = new Coroutine();
    final int p;
    private int passagesLeft;
    private Section section = Section.ENTRY;

    Player(int p, int passages) {
      this.p = p;
      this.passagesLeft = passages;
    }

    @Override
    public void run() {
      while (passagesLeft > 0) {
        switch (section) {
          case NONCRITICAL, CRITICAL -> Hooks.step();
          case ENTRY -> mutex.enter(p);
          case EXIT -> mutex.exit(p);
        }
        if (Coroutine.unwinding()) {
          return;
        }
        section = leave(section);
      }
    }

    private Section leave(Section finished) {
      return switch (finished) {
        case NONCRITICAL -> Section.ENTRY;
        case ENTRY -> {
          boolean reads = mutex instanceof Sharing sharing && sharing.reads(p);
          if (inside >= 0 || (!reads && readers != 0)) {
            int other = inside >= 0 ? inside : Integer.numberOfTrailingZeros(readers);
            throw new Violation("exclusion: processes " + other + " and " + p + " are both inside");
          }
          readers |= reads ? 1 << p : 0;
          inside = reads ? -1 : p;
          yield Section.CRITICAL;
        }
        case CRITICAL -> {
          inside = -1;
          readers &= ~(1 << p);
          yield Section.EXIT;
        }
        case EXIT -> {
          idleTurns = 0;
          passagesLeft--;
          yield Section.NONCRITICAL;
        }
      };
    }
  }
}
