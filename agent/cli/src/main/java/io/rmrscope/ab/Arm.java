package io.rmrscope.ab;

import io.rmrscope.locks.Locks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One way to run the program.
 *
 * @param label the algorithm, with a number where it was given twice
 * @param readWrite whether it is read-write locks that are swapped
 */
record Arm(String label, String algorithm, boolean readWrite, boolean traced) {

  /** The traced arms in the order given, and then, if asked for, the same with no tracing. */
  static List<Arm> of(List<String> algorithms, boolean alsoUntraced) {
    boolean readWrite = algorithms.stream().anyMatch(Locks.readWriteNames()::contains);
    List<Arm> arms = new ArrayList<>();
    for (int i = 0; i < algorithms.size(); i++) {
      String algorithm = algorithms.get(i);
      int nth = Collections.frequency(algorithms.subList(0, i + 1), algorithm);
      arms.add(new Arm(nth == 1 ? algorithm : algorithm + "." + nth, algorithm, readWrite, true));
    }
    if (alsoUntraced) {
      List.copyOf(arms)
          .forEach(arm -> arms.add(new Arm(arm.label, arm.algorithm, readWrite, false)));
    }
    return arms;
  }

  /** Each round starts one arm later, so that no arm is always the first or the last. */
  static List<Arm> order(List<Arm> arms, int round) {
    List<Arm> order = new ArrayList<>(arms);
    Collections.rotate(order, 1 - round);
    return order;
  }

  String lockClass() {
    return readWrite ? "ReentrantReadWriteLock" : "ReentrantLock";
  }

  String folder() {
    return traced ? label : label + ".untraced";
  }
}
