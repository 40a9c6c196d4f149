package io.rmrscope.watch;

import io.rmrscope.probe.Wait;
import io.rmrscope.record.SiteRecorder;
import io.rmrscope.report.LockReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** One lock, monitor, semaphore or pool, with the waits for it that one look saw. */
final class WaitedLock {
  /** Compared by identity. */
  final Object lock;

  /** Not empty. A read-write lock's have two recorders. */
  final List<Wait> waits = new ArrayList<>(2);

  WaitedLock(Object lock) {
    this.lock = lock;
  }

  static SiteRecorder recorderOf(Wait wait) {
    return (SiteRecorder) wait.recorder;
  }

  SiteRecorder recorder() {
    return recorderOf(waits.get(0));
  }

  /** Whether a waiter needs one holder, of many, to release. */
  boolean hasPermits() {
    LockReport.Kind kind = recorder().kind;
    return kind == LockReport.Kind.SEMAPHORE || kind == LockReport.Kind.POOL;
  }

  int hash() {
    return lock instanceof Monitor monitor ? monitor.hash : System.identityHashCode(lock);
  }

  String className() {
    if (lock instanceof Monitor monitor) {
      return Objects.requireNonNullElse(monitor.className, Object.class.getName());
    }
    String name = lock.getClass().getName();
    return name.startsWith("java.") && name.contains("$")
        ? name.substring(0, name.indexOf('$'))
        : name;
  }
}
