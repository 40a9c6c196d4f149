package io.rmrscope.locks;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.rmrscope.explore.Sharing;
import io.rmrscope.explore.Subjects;
import io.rmrscope.explore.Violation;
import java.util.concurrent.locks.Lock;

/**
 * {@code bravo} and its twins, for the explorer. A name is {@code LOCK: SCRIPT SCRIPT ...}, and
 * each process goes round the letters of one script, a passage for each.
 *
 * <pre>
 * r  reads                    w  writes
 * e  reads, and re-enters     d  writes, and downgrades
 * t  tries to read, briefly   T  tries to write, and reads if that fails
 * </pre>
 */
public final class BravoSubjects implements Subjects {
  /** A few rounds of waiting on the explorer's clock, so that some attempts give up. */
  private static final long PATIENCE_NANOS = 300;

  @Override
  public Mutex create(String name, int processes, WaitPolicy policy) {
    String[] parts = name.split(": ", -1);
    return new Scripts(new BravoLock(sync(parts[0])), parts[1].split(" ", -1), processes);
  }

  private static BravoSync sync(String name) {
    return switch (name) {
      case "bravo" -> new Played(false);
      case "fair bravo" -> new Played(true);
      case "reader that does not look again" ->
          new Played(false) {
            @Override
            boolean isStillBiased() {
              return true;
            }
          };
      case "reader that wakes nobody" ->
          new Played(false) {
            @Override
            boolean isLastAwaited() {
              return false;
            }
          };
      case "biases that look alike" ->
          new Played(false) {
            @Override
            int nextBias() {
              return 0;
            }
          };
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** Biased again at the first collision. Processes 0 and 2 share a slot, and 1 has no number. */
  @SuppressWarnings("serial")
  private static class Played extends BravoSync {
    Played(boolean fair) {
      super(fair, new ReaderTable(2), 1);
    }

    @Override
    long numberOf(Thread thread) {
      return thread.getId() == 1 ? ThreadNumbers.NONE : thread.getId() + 1;
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The exit section unlocks.
  private static final class Scripts implements Mutex, Sharing {
    private final BravoLock lock;
    private final String[] scripts;
    private final long[] passages;
    private final boolean[] reads;

    Scripts(BravoLock lock, String[] scripts, int processes) {
      this.lock = lock;
      this.scripts = scripts;
      passages = new long[processes];
      reads = new boolean[processes];
    }

    @Override
    public void enter(int p) {
      String script = scripts[p % scripts.length];
      char way = script.charAt((int) (passages[p]++ % script.length()));
      boolean writes = way == 'w' || way == 'd';
      if (writes) {
        lock.writeLock().lock();
      } else if (way == 'T') {
        writes = tries(lock.writeLock());
      }
      if (way == 'd' || !(writes || (way == 't' && tries(lock.readLock())))) {
        lock.readLock().lock();
      }
      if (way == 'd') {
        lock.writeLock().unlock();
      } else if (way == 'e') {
        lock.readLock().lock();
        lock.readLock().unlock();
      }
      reads[p] = !writes || way == 'd';
      if (lock.getReadHoldCount() != (reads[p] ? 1 : 0)) {
        throw new Violation("count: process " + p + " has the wrong number of read holds");
      }
    }

    @Override
    public void exit(int p) {
      (reads[p] ? lock.readLock() : lock.writeLock()).unlock();
    }

    @Override
    public boolean reads(int p) {
      return reads[p];
    }

    private static boolean tries(Lock side) {
      try {
        return side.tryLock() || side.tryLock(PATIENCE_NANOS, NANOSECONDS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
