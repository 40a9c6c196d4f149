package io.rmrscope.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.rmrscope.locks.Locks;
import java.util.concurrent.locks.ReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A reader sees all of a write or none of it. A new lock is biased, so the first write revokes. */
public class BravoStress {
  private final ReadWriteLock lock = Locks.readWrite("bravo");
  private int left;
  private int right;

  void write() {
    lock.writeLock().lock();
    left++;
    right++;
    lock.writeLock().unlock();
  }

  /** Returns the number of writes so far, or -1 for a torn one. */
  int read() {
    lock.readLock().lock();
    int first = left;
    lock.readLock().lock();
    lock.readLock().unlock();
    int second = right;
    lock.readLock().unlock();
    return first == second ? first : -1;
  }

  /** The reader enters the table, and enters again, as the writer revokes. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "0, 1", "1, 1"},
      expect = ACCEPTABLE,
      desc = "Each read came before or after the write.")
  @Outcome(expect = FORBIDDEN, desc = "A reader met the writer.")
  @State
  public static class Revoking {
    private final BravoStress pair = new BravoStress();

    @Actor
    public void writer() {
      pair.write();
    }

    @Actor
    public void reader(II_Result result) {
      result.r1 = pair.read();
      result.r2 = pair.read();
    }
  }

  /** Both read in the table, both revoke, and both read again, now counted. */
  @JCStressTest
  @Outcome(
      id = {"1, 2", "2, 1", "2, 2"},
      expect = ACCEPTABLE,
      desc = "Each saw its own write, and the later saw both.")
  @Outcome(expect = FORBIDDEN, desc = "A write was lost or torn.")
  @State
  public static class BothRevoking {
    private final BravoStress pair = new BravoStress();

    @Actor
    public void one(II_Result result) {
      result.r1 = readWriteRead();
    }

    @Actor
    public void other(II_Result result) {
      result.r2 = readWriteRead();
    }

    private int readWriteRead() {
      int before = pair.read();
      pair.write();
      return before < 0 ? before : pair.read();
    }
  }

  /** Enough reads that the two collide, and set the bias again between the writes. */
  @JCStressTest
  @Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "No read was torn.")
  @Outcome(expect = FORBIDDEN, desc = "A reader met a writer.")
  @State
  public static class BiasedAgain {
    private final BravoStress pair = new BravoStress();

    @Actor
    public void one(II_Result result) {
      result.r1 = tornReads();
    }

    @Actor
    public void other(II_Result result) {
      result.r2 = tornReads();
    }

    private int tornReads() {
      int torn = 0;
      for (int i = 0; i < 96; i++) {
        if (i % 32 == 0) {
          pair.write();
        }
        torn += pair.read() < 0 ? 1 : 0;
      }
      return torn;
    }
  }
}
