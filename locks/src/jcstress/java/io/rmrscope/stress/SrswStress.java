package io.rmrscope.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import io.rmrscope.locks.SrswCounter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.JJJJ_Result;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** What is made of plain reads and writes alone breaks first if two of them change places. */
public class SrswStress {
  /** The outer two of three processes, so that each also passes a pair that it has to itself. */
  @JCStressTest
  @Outcome(id = "4", expect = ACCEPTABLE, desc = "No update was lost.")
  @Outcome(expect = FORBIDDEN, desc = "The lock lost an update.")
  @State
  public static class Excluding {
    private final Mutex mutex = Locks.mutex("srsw", 3);
    private int count;

    @Actor
    public void lowest() {
      passTwice(0);
    }

    @Actor
    public void highest() {
      passTwice(2);
    }

    @Arbiter
    public void judge(I_Result result) {
      result.r1 = count;
    }

    private void passTwice(int p) {
      for (int i = 0; i < 2; i++) {
        mutex.enter(p);
        count++;
        mutex.exit(p);
      }
    }
  }

  /** From 1 to 2 both bits change, so a copy that is half written shows as 0 or 3. */
  @JCStressTest
  @Outcome(
      id = {"1, 2, 2", "2, 1, 2"},
      expect = ACCEPTABLE,
      desc = "One increment came after the other.")
  @Outcome(expect = FORBIDDEN, desc = "An increment was lost or torn.")
  @State
  public static class Counting {
    private final SrswCounter counter = new SrswCounter(2, 3);

    @Actor
    public void one(JJJ_Result result) {
      result.r1 = counter.increment(0);
    }

    @Actor
    public void other(JJJ_Result result) {
      result.r2 = counter.increment(1);
    }

    @Arbiter
    public void judge(JJJ_Result result) {
      result.r3 = counter.get(0);
    }
  }

  /** With a limit of 1, each process has to wait for the other. */
  @JCStressTest
  @Outcome(id = "1, 1, 0, 0", expect = ACCEPTABLE, desc = "They took turns.")
  @Outcome(expect = FORBIDDEN, desc = "The count left its bounds.")
  @State
  public static class Awaiting {
    private final SrswCounter counter = new SrswCounter(2, 1);

    @Actor
    public void producer(JJJJ_Result result) {
      result.r1 = counter.increment(0);
      result.r2 = counter.increment(0);
    }

    @Actor
    public void consumer(JJJJ_Result result) {
      result.r3 = counter.decrement(1);
      result.r4 = counter.decrement(1);
    }
  }
}
