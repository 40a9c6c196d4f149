package io.rmrscope.accuracy.app;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;

/** The shared or the exclusive side of a lock of any kind. It is no lock to the agent. */
@SuppressWarnings("LockNotBeforeTry") // The caller releases.
interface Access {
  long REFUSED = 0;
  long GRANTED = 1;

  enum Call {
    /** Fails at once where {@link #UNTIMED} would wait. */
    TRY,
    UNTIMED,
    TIMED,
    INTERRUPTIBLE
  }

  /** Returns a stamp to release with, or {@link #REFUSED}. */
  long acquire(Call call, long timeoutNanos) throws InterruptedException;

  void release(long stamp);

  /**
   * A {@link Lock}.
   *
   * @param triesAlike false if {@code tryLock()} passes a queue that {@code lock()} would join
   */
  record OfLock(Lock lock, boolean triesAlike) implements Access {
    @Override
    public long acquire(Call call, long timeoutNanos) throws InterruptedException {
      boolean granted =
          switch (call) {
            case TRY -> triesAlike ? lock.tryLock() : lock.tryLock(0, NANOSECONDS);
            case TIMED -> lock.tryLock(timeoutNanos, NANOSECONDS);
            case UNTIMED -> {
              lock.lock();
              yield true;
            }
            case INTERRUPTIBLE -> {
              lock.lockInterruptibly();
              yield true;
            }
          };
      return granted ? GRANTED : REFUSED;
    }

    @Override
    public void release(long stamp) {
      lock.unlock();
    }
  }

  record OfStamps(StampedLock lock, boolean shared) implements Access {
    @Override
    public long acquire(Call call, long timeoutNanos) throws InterruptedException {
      return switch (call) {
        case TRY -> shared ? lock.tryReadLock() : lock.tryWriteLock();
        case UNTIMED -> shared ? lock.readLock() : lock.writeLock();
        case TIMED ->
            shared
                ? lock.tryReadLock(timeoutNanos, NANOSECONDS)
                : lock.tryWriteLock(timeoutNanos, NANOSECONDS);
        case INTERRUPTIBLE -> shared ? lock.readLockInterruptibly() : lock.writeLockInterruptibly();
      };
    }

    @Override
    public void release(long stamp) {
      if (shared) {
        lock.unlockRead(stamp);
      } else {
        lock.unlockWrite(stamp);
      }
    }
  }

  /** Uses its lock straight from the field, so that the name holds however fast they are made. */
  final class Private implements Access {
    private final Lock lock = new ReentrantLock();

    @Override
    public long acquire(Call call, long timeoutNanos) {
      lock.lock();
      return GRANTED;
    }

    @Override
    public void release(long stamp) {
      lock.unlock();
    }
  }
}
