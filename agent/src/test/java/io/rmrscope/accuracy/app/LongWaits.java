package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.Access.Call;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Recording;

/**
 * Queues at every kind of lock, with waits so long that they are all parking, and records each park
 * in the file named by its argument. A thread bears the name of its {@link #group}, and parks
 * nowhere but in its lock.
 */
public final class LongWaits {
  private static final List<LockKind> KINDS =
      Arrays.stream(LockKind.values()).filter(LockKind::excludes).toList();

  private static final int THREADS = 9;
  private static final int ROUNDS = 4;
  private static final long HOLD_MILLIS = 40;
  private static final long TIMEOUT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private LongWaits() {}

  public static String group(String entryName, boolean shared) {
    return entryName + (shared ? " shared" : " exclusive");
  }

  public static void main(String[] args) throws Exception {
    LockFields fields = new LockFields("mcs");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.ThreadPark").withThreshold(Duration.ZERO).withoutStackTrace();
      recording.start();
      List<FutureTask<Void>> tasks = new ArrayList<>();
      for (LockKind kind : KINDS) {
        for (int i = 0; i < THREADS; i++) {
          boolean shared = (kind == LockKind.READ_WRITE || kind == LockKind.STAMPED) && i >= 6;
          Access access = fields.access(kind, shared);
          Call call = List.of(Call.UNTIMED, Call.TIMED, Call.INTERRUPTIBLE).get(i % 3);
          FutureTask<Void> task = new FutureTask<>(() -> queueUp(access, call));
          new Thread(task, group(kind.entryName(), shared)).start();
          tasks.add(task);
        }
      }
      for (FutureTask<Void> task : tasks) {
        task.get();
      }
      recording.dump(Path.of(args[0]));
    }
  }

  private static Void queueUp(Access access, Call call) throws InterruptedException {
    for (int round = 0; round < ROUNDS; round++) {
      long stamp = access.acquire(call, TIMEOUT_NANOS);
      if (stamp != Access.REFUSED) {
        Thread.sleep(HOLD_MILLIS);
        access.release(stamp);
      }
      Thread.sleep(HOLD_MILLIS / 4);
    }
    return null;
  }
}
