package io.rmrscope.locks;

/**
 * {@code generic-cc}: a queue lock made from any {@link FetchAndPhi} of rank 2N or more, for
 * machines with coherent caches.
 *
 * <p>No waiter starves. A passage makes O(1) remote references under {@code cc}. Waiters spin on
 * variables that are local to nobody, so {@code dsm} has no bound. The exit section can wait too.
 */
public final class GenericCcMutex extends Algorithm {
  // Algorithm G-CC, Figure 2 in Anderson and Kim, "A Generic Local-Spin Fetch-and-φ-based Mutual
  // Exclusion Algorithm".

  private final PhiQueues queues;
  private final SpinPairLock heads;

  /** Has one spot for each element of Signal. */
  private final Waits signals;

  /** Has one spot for each process, where another waits for it to leave the old queue. */
  private final Waits stragglers;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public GenericCcMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public GenericCcMutex(int processes, WaitPolicy policy) {
    this(processes, FetchAndPhi.increment(), policy);
  }

  /**
   * Creates the mutex on {@code primitive}. The other constructors choose fetch-and-increment.
   *
   * @throws IllegalArgumentException if the rank is less than twice the number of processes
   */
  public GenericCcMutex(int processes, FetchAndPhi primitive, WaitPolicy policy) {
    super("generic-cc", processes, policy);
    queues = new PhiQueues(processes, primitive, /* spunOn= */ true);
    heads = new SpinPairLock(waits, processes);
    signals = new Waits(queues.signals(), policy);
    stragglers = new Waits(processes, policy);
  }

  @Override
  void acquire(int p) {
    PhiQueues.Place me = queues.arrive(p); // 1 to 3
    queues.setQueueIdx(p, me.idx); // 4
    stragglers.wake(p);
    if (queues.enqueue(p)) { // 5
      for (int round = 0; !queues.isSignalled(me.prev); round++) { // 6
        signals.pause(me.prev, round);
      }
      queues.setSignal(me.prev, false); // 7
    }
    heads.acquire(me.idx, p); // 8
  }

  @Override
  void release(int p) {
    PhiQueues.Place me = queues.place(p);
    int pos = queues.advance(me.idx); // 10, 11
    heads.release(me.idx, p); // 12
    if (pos < processes && pos != p) { // 13
      for (int round = 0; !queues.hasLeftOldQueue(pos, me.idx); round++) { // 14, 15
        stragglers.pause(pos, round);
      }
    } else if (pos == processes) {
      queues.exchange(me.idx); // 16 to 20
    }
    queues.setSignal(me.self, true); // 21
    signals.wake(me.self);
    queues.setActive(p, false); // 22
    stragglers.wake(p);
  }
}
