package io.rmrscope.watch;

import io.rmrscope.probe.Synchronizers;
import io.rmrscope.probe.Wait;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that was being waited for at one moment. */
final class Look {
  /** By {@link WaitedLock#lock}. */
  final IdentityHashMap<Object, WaitedLock> locks = new IdentityHashMap<>();

  private @Nullable IdentityHashMap<Thread, Wait> byThread;

  /** Where a thread has two, as for a monitor inside a pool, the later one added is the inner. */
  private final List<Wait> waits = new ArrayList<>();

  void add(Wait wait) {
    locks.computeIfAbsent(Synchronizers.identityOf(wait.key), WaitedLock::new).waits.add(wait);
    waits.add(wait);
  }

  WaitedLock lockOf(Wait wait) {
    return Objects.requireNonNull(locks.get(Synchronizers.identityOf(wait.key)));
  }

  @Nullable Wait waitOf(Thread thread) {
    if (byThread == null) {
      byThread = new IdentityHashMap<>();
      for (Wait wait : waits) {
        byThread.put(wait.thread, wait);
      }
    }
    return byThread.get(thread);
  }
}
