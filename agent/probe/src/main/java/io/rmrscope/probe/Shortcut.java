package io.rmrscope.probe;

import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;

/**
 * What a woven {@code ReentrantLock.lock} or {@code unlock} calls in place of its synchronizer.
 *
 * <p>Probes that do nothing are not free. Once each has been taken, the compiler keeps a call
 * beside every access and spills registers around them all, which doubles the time of an
 * uncontended passage. So an untraced passage runs a copy of the JDK's code that has no probes, and
 * everything else is behind a single call. The weaver generates the one subclass.
 */
public abstract class Shortcut {
  @Stable
  @SuppressWarnings("NullAway.Init") // Set before any code that uses it is woven.
  private static Shortcut copy;

  /** The first copy stays, because compiled code takes it for a constant. */
  public static void install(Shortcut first) {
    if (copy == null) {
      copy = first;
    }
  }

  public static boolean isInstalled() {
    return copy != null;
  }

  /** The JDK's first attempt at the lock, which never waits, without probes. */
  protected abstract boolean initialTryLock(AbstractQueuedSynchronizer sync);

  /** The JDK's release, without probes. */
  protected abstract boolean release(AbstractQueuedSynchronizer sync, int holds);

  /** The JDK's whole acquire, as woven. Only generated code can name its class. */
  protected abstract void wovenLock(AbstractQueuedSynchronizer sync);

  @ForceInline
  public static void lock(AbstractQueuedSynchronizer sync, Object lock) {
    int cell = Gate.cellOf(lock);
    int row = Gate.row();
    long countdown = Gate.countdown(row, cell);
    if (!Gate.isPinned(cell)
        && !Gate.isTraced(row)
        && Gate.left(countdown) > 0
        && copy.initialTryLock(sync)) {
      Gate.countDown(countdown);
    } else {
      probedLock(sync, lock);
    }
  }

  @ForceInline
  public static boolean unlock(AbstractQueuedSynchronizer sync, int holds, Object lock) {
    boolean untraced = !Gate.isPinned(Gate.cellOf(lock)) && !Gate.isTraced(Gate.row());
    return untraced ? copy.release(sync, holds) : probedUnlock(sync, holds, lock);
  }

  @DontInline
  private static void probedLock(AbstractQueuedSynchronizer sync, Object lock) {
    Headroom.require(); // For the wait probes, which also run where nothing is traced.
    int token = Probe.acquiring(lock, Op.ACQUIRE);
    try {
      copy.wovenLock(sync);
    } catch (Throwable t) {
      Probe.threw(lock, Op.ACQUIRE, token);
      throw t;
    }
    Probe.returned(1, lock, Op.ACQUIRE, token);
  }

  @DontInline
  private static boolean probedUnlock(AbstractQueuedSynchronizer sync, int holds, Object lock) {
    int token = Probe.releasing(lock, Op.RELEASE, 0);
    boolean free;
    try {
      free = sync.release(holds);
    } catch (Throwable t) {
      Probe.threw(lock, Op.RELEASE, token);
      throw t;
    }
    Probe.returned(1, lock, Op.RELEASE, token);
    return free;
  }
}
