package io.rmrscope.samples.overhead.work;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** The locks that an {@link Idiom} takes, and what they guard. */
final class Guarded {
  final ReentrantLock lock = new ReentrantLock();
  final ReentrantLock subclass = new Segment();
  final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  final StampedLock stamped = new StampedLock();
  final BlockingQueue<Object> arrayQueue = new ArrayBlockingQueue<>(16);
  final BlockingQueue<Object> linkedQueue = new LinkedBlockingQueue<>();
  final Semaphore semaphore = new Semaphore(1);
  final Object monitor = new Object();

  long count;
  @Nullable Object last;

  /** As a cache's segment is, it is its own lock. */
  private static final class Segment extends ReentrantLock {
    private static final long serialVersionUID = 1;
  }
}
