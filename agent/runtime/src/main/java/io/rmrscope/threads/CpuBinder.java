package io.rmrscope.threads;

import io.rmrscope.probe.NativeCalls;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps the calling thread on one CPU, on 64-bit Linux. For a thread that is about to end. */
public final class CpuBinder implements IntPredicate {
  private @Nullable NativeCalls calls;

  /** Returns whether it could. */
  @Override
  public synchronized boolean test(int cpu) {
    try {
      if (calls == null) {
        calls = new NativeCalls();
      }
      int words = cpu / Long.SIZE + 1;
      ByteBuffer mask =
          ByteBuffer.allocateDirect(words * Long.BYTES).order(ByteOrder.nativeOrder());
      mask.putLong((words - 1) * Long.BYTES, 1L << (cpu % Long.SIZE));
      Object function = calls.find("sched_setaffinity");
      try {
        return (int) calls.call(function, 0, mask.capacity(), calls.addressOf(mask), 0, 0) == 0;
      } finally {
        Reference.reachabilityFence(mask);
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unavailable) {
      return false;
    }
  }
}
