package io.rmrscope.probe;

import java.lang.ref.Reference;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Finds the readers of a {@code ReentrantReadWriteLock} from another thread. The lock keeps its
 * first reader in a field and each other's hold count in a thread local, so no probe is needed, and
 * readers that came before the agent are found too. Every read here is racy, and none can fail. The
 * synchronizer of the library's {@code bravo} answers for itself.
 */
public final class Readers {
  private static final Unsafe U = Unsafe.getUnsafe();

  private final long state;
  private final boolean stateIsLong;
  private final long firstReader;
  private final long readHolds;
  private final long count;
  private final long threadLocals = U.objectFieldOffset(Thread.class, "threadLocals");
  private final long table;
  private final long value;

  public Readers() {
    Class<?> sync = Synchronizers.nested(ReentrantReadWriteLock.class, "Sync");
    Class<?> map = Synchronizers.nested(ThreadLocal.class, "ThreadLocalMap");
    state = U.objectFieldOffset(sync.getSuperclass(), "state");
    stateIsLong = sync.getSuperclass() != AbstractQueuedSynchronizer.class;
    firstReader = U.objectFieldOffset(sync, "firstReader");
    readHolds = U.objectFieldOffset(sync, "readHolds");
    count = U.objectFieldOffset(Synchronizers.nested(sync, "HoldCounter"), "count");
    table = U.objectFieldOffset(map, "table");
    value = U.objectFieldOffset(Synchronizers.nested(map, "Entry"), "value");
  }

  /** {@code sync} is a read-write lock's synchronizer, here and below. */
  public boolean isFree(Object sync) {
    if (sync instanceof BooleanSupplier bravoIsFree) {
      return bravoIsFree.getAsBoolean();
    }
    return (stateIsLong ? U.getLongVolatile(sync, state) : U.getIntVolatile(sync, state)) == 0;
  }

  /** It may have ended. */
  public @Nullable Thread first(Object sync) {
    return sync instanceof Predicate ? null : (Thread) U.getReferenceVolatile(sync, firstReader);
  }

  @SuppressWarnings("unchecked") // A thread local's entry refers to that thread local.
  public boolean isReading(Object sync, Thread thread) {
    if (sync instanceof Predicate<?> bravoIsRead) {
      return ((Predicate<Thread>) bravoIsRead).test(thread);
    } else if (first(sync) == thread) {
      return true;
    }
    Object key = U.getReference(sync, readHolds);
    Object map = U.getReferenceVolatile(thread, threadLocals);
    @Nullable Object[] entries = map == null ? null : (Object[]) U.getReferenceVolatile(map, table);
    for (int i = 0; entries != null && i < entries.length; i++) {
      Object entry = entries[i];
      if (entry != null && ((Reference<Object>) entry).refersTo(key)) {
        Object counter = U.getReferenceVolatile(entry, value);
        return counter != null && U.getIntVolatile(counter, count) > 0;
      }
    }
    return false;
  }
}
