package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.SiteRecorder;
import org.jspecify.annotations.Nullable;

/**
 * A thread that was blocked on one monitor at one look or more in a row. Each look stands for the
 * time since the one before, so the sum of sightings is an unbiased estimate of the time waited.
 */
final class Sighting {
  final Thread thread;

  /** How many waits this stands for if it is seen only once, and so may be far shorter. */
  private final int waits;

  private final long since;
  private long seenAt;
  private boolean seenAgain;
  private @Nullable Wait wait;

  /** Null until a stack is taken, where the JVM does not give it. */
  @Nullable Monitor monitor;

  /** When the thread's stack last showed which monitor that is. */
  long placedAt;

  Sighting(Thread thread, @Nullable Monitor monitor, int waits, long now, long elapsed) {
    this.thread = thread;
    this.monitor = monitor;
    this.waits = waits;
    since = now - elapsed;
    seenAt = now;
    placedAt = now;
  }

  void seenAgainAt(long now) {
    seenAt = now;
    seenAgain = true;
  }

  boolean beganAt(long now) {
    return !seenAgain && seenAt == now;
  }

  long nanos() {
    return seenAt - since;
  }

  /** Null while the monitor has no name, and for one that is left alone. */
  @Nullable Wait asWait() {
    SiteRecorder recorder = monitor == null ? null : monitor.recorder;
    if (wait == null && monitor != null && recorder != null && !recorder.ignored) {
      wait = Wait.sighted(thread, recorder, monitor, since);
    }
    return wait;
  }

  /** Its time counts for {@code guess}, which is not sure enough to be given a stall. */
  void endAt(Monitor guess) {
    monitor = guess;
    seenAgain = false;
    end();
  }

  void end() {
    Wait ended = asWait();
    if (ended == null) {
      if (monitor != null && monitor.isUnnamed()) {
        monitor.unnamedSince = monitor.unnamedWaits == 0 ? seenAt : monitor.unnamedSince;
        monitor.unnamedNanos += nanos();
        monitor.unnamedWaits += waits;
      }
      return;
    }
    ended.endSighted(seenAt);
    SiteRecorder recorder = WaitedLock.recorderOf(ended);
    if (seenAgain) {
      recorder.count(LockRecorder.ACQUIRED, 1, LiveThreads.idOf(thread));
      recorder.waited(ended);
    } else {
      recorder.waitedBriefly(nanos(), waits, LiveThreads.idOf(thread));
    }
  }
}
