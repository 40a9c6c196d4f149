package io.rmrscope.samples.overhead;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One JVM for each arm, which take short turns. A machine's speed drifts by more over a minute than
 * the agent costs, so a pair is two turns of the same cycle.
 */
final class Turns implements AutoCloseable {
  /** Or a turn that allocates would mostly time the first touch of each page. */
  private static final String PRE_TOUCH = "-XX:+AlwaysPreTouch";

  private final List<LiveJvm> jvms = new ArrayList<>();

  /** What is done in a turn, and the figures that come of it. */
  interface Turn {
    double[] take(LiveJvm jvm) throws Exception;
  }

  /** Starts each JVM, and gives it the turn {@code first} before the next starts. */
  void start(Plan plan, List<Arm> arms, Class<?> main, Turn first) throws Exception {
    for (Arm arm : arms) {
      LiveJvm jvm = new LiveJvm(plan.tools().prepare(arm).with(PRE_TOUCH), main);
      jvms.add(jvm);
      var unused = jvm.turn(() -> first.take(jvm));
    }
  }

  void run(long cycles, Turn turn, Samples into) throws Exception {
    for (int cycle = 0; cycle < cycles; cycle++) {
      for (LiveJvm jvm : Plan.inTurn(jvms, cycle)) {
        into.add(jvm.trial.arm(), jvm.turn(() -> turn.take(jvm)));
      }
    }
  }

  /** Throws unless each agent that traces has traced a lock in the package of {@code owner}. */
  void finish(Class<?> owner) throws IOException, InterruptedException {
    for (LiveJvm jvm : jvms) {
      jvm.finish();
      jvm.trial.verifyTraced(owner);
    }
  }

  @Override
  public void close() {
    jvms.forEach(LiveJvm::kill);
  }
}
