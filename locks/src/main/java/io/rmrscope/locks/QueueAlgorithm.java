package io.rmrscope.locks;

/**
 * An algorithm whose entry section is a step that never waits, then one wait for its turn.
 *
 * <p>Timed and interruptible acquires of an {@link AlgorithmLock} wait in such an algorithm's own
 * queue.
 */
public abstract class QueueAlgorithm extends GuestAlgorithm {
  /*
   * A waiter that gives up leaves its process in the queue, and another thread runs that process's
   * exit section when its turn comes. So hasTurn and release must work from any thread, and release
   * must pass the turn on with a volatile write.
   */

  QueueAlgorithm(String name, int processes, WaitPolicy policy) {
    super(name, processes, policy);
  }

  @Override
  final long takePlace(int p) {
    return enqueue(p) ? 0 : 1;
  }

  @Override
  final void awaitTurn(int p, long place) {
    for (int round = 0; place != 0 && !hasTurn(p); round++) {
      waits.pause(spot(p), round);
    }
  }

  /** Joins the queue, and returns true if that alone has won the critical section. */
  abstract boolean enqueue(int p);

  /** Takes one look at the variable that {@code p} waits for. */
  abstract boolean hasTurn(int p);

  /** Returns the spot that is woken when the turn of {@code p} comes. */
  abstract int spot(int p);
}
