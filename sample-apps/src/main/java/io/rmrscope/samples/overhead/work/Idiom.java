package io.rmrscope.samples.overhead.work;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The ways of taking a lock. Each has a loop of its own, for the compiler to inline it into. */
public enum Idiom {
  /** lock. */
  LOCK("lock") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.lock.lock();
        try {
          data.count++;
        } finally {
          data.lock.unlock();
        }
      }
    }
  },

  /** lockInterruptibly. */
  INTERRUPTIBLY("lockInterruptibly") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.lock.lockInterruptibly();
        try {
          data.count++;
        } finally {
          data.lock.unlock();
        }
      }
    }
  },

  /** tryLock. */
  TRY_LOCK("tryLock") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        if (data.lock.tryLock()) {
          try {
            data.count++;
          } finally {
            data.lock.unlock();
          }
        }
      }
    }
  },

  /** Read lock. */
  READ("Read lock") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.readWrite.readLock().lock();
        try {
          data.count++;
        } finally {
          data.readWrite.readLock().unlock();
        }
      }
    }
  },

  /** Write lock. */
  WRITE("Write lock") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.readWrite.writeLock().lock();
        try {
          data.count++;
        } finally {
          data.readWrite.writeLock().unlock();
        }
      }
    }
  },

  /** StampedLock. */
  STAMPED("StampedLock") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        long stamp = data.stamped.writeLock();
        try {
          data.count++;
        } finally {
          data.stamped.unlockWrite(stamp);
        }
      }
    }
  },

  /** ArrayBlockingQueue. */
  ARRAY_QUEUE("ArrayBlockingQueue") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.arrayQueue.put(data);
        data.last = data.arrayQueue.take();
      }
    }
  },

  /** LinkedBlockingQueue. */
  LINKED_QUEUE("LinkedBlockingQueue") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.linkedQueue.put(data);
        data.last = data.linkedQueue.take();
      }
    }
  },

  /** A new lock each time. */
  FRESH("A new lock each time") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        Lock lock = new ReentrantLock();
        data.last = lock;
        lock.lock();
        try {
          data.count++;
        } finally {
          lock.unlock();
        }
      }
    }
  },

  /** A subclass. */
  SUBCLASS("A subclass") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.subclass.lock();
        try {
          data.count++;
        } finally {
          data.subclass.unlock();
        }
      }
    }
  },

  /** Semaphore. */
  SEMAPHORE("Semaphore") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        data.semaphore.acquire();
        try {
          data.count++;
        } finally {
          data.semaphore.release();
        }
      }
    }
  },

  /** synchronized. */
  MONITOR("synchronized") {
    @Override
    void pass(Guarded data, int times) throws InterruptedException {
      for (int i = 0; i < times; i++) {
        synchronized (data.monitor) {
          data.count++;
        }
      }
    }
  };

  /** Its name in the table. */
  public final String label;

  Idiom(String label) {
    this.label = label;
  }

  abstract void pass(Guarded data, int times) throws InterruptedException;
}
