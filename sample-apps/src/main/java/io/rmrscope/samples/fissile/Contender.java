package io.rmrscope.samples.fissile;

import io.rmrscope.locks.Locks;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The two locks that are compared. */
enum Contender {
  JDK,
  FISSILE;

  Lock newLock() {
    return this == JDK ? new ReentrantLock() : Locks.create("fissile", 1);
  }
}
