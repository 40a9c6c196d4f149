package io.rmrscope.locks;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A twin of {@link GenericDsmMutex}: Figure 5 of Anderson and Kim's paper as printed, with a switch
 * for each of the two repairs that {@link GenericDsmNode} describes.
 */
final class PrintedGenericDsm extends Algorithm {
  private final boolean checksQueue;
  private final boolean wakerClears;
  private final PhiQueues queues;
  private final PairLock[] processLocks;
  private final PairLock[] signalLocks;
  private final SpinPairLock heads;
  private final AtomicIntegerArray spin;

  /** Each element is 0, or 2 * (process + 1) + queue. */
  private final AtomicIntegerArray waiter1;

  private final AtomicIntegerArray waiter2;

  PrintedGenericDsm(int n, WaitPolicy policy, boolean checksQueue, boolean wakerClears) {
    super("twin", n, policy);
    this.checksQueue = checksQueue;
    this.wakerClears = wakerClears;
    queues = new PhiQueues(n, FetchAndPhi.increment(), /* spunOn= */ false);
    processLocks = RowPairLock.family(waits, n, n);
    signalLocks = RowPairLock.family(waits, queues.signals(), n);
    heads = new SpinPairLock(waits, n);
    spin = new AtomicIntegerArray(n);
    waiter1 = new AtomicIntegerArray(n);
    waiter2 = new AtomicIntegerArray(signalLocks.length);
  }

  @Override
  void acquire(int p) {
    PhiQueues.Place me = queues.arrive(p); // 1 to 3
    processLocks[p].acquire(1, p); // 4
    queues.setQueueIdx(p, me.idx); // 5
    int q = waiter1.get(p); // 6
    wakeOwnWaiter(p, checksQueue && q % 2 != me.idx ? 0 : q); // 7, 8
    if (queues.enqueue(p)) { // 9
      signalLocks[me.prev].acquire(0, p); // 10
      boolean flag = queues.isSignalled(me.prev); // 11
      if (await(flag, p, waiter2, signalLocks, me.prev)) { // 12 to 16
        waiter2.set(me.prev, 0); // 17
      }
      queues.setSignal(me.prev, false); // 18
    }
    heads.acquire(me.idx, p); // 19
  }

  @Override
  void release(int p) {
    PhiQueues.Place me = queues.place(p);
    int pos = queues.advance(me.idx); // 21, 22
    heads.release(me.idx, p); // 23
    if (pos < processes && pos != p) { // 24
      processLocks[pos].acquire(0, p); // 25
      boolean flag = queues.hasLeftOldQueue(pos, me.idx); // 26, 27
      if (await(flag, p, waiter1, processLocks, pos) && !wakerClears) { // 28 to 32
        waiter1.set(pos, 0); // 33
      }
    } else if (pos == processes) {
      queues.exchange(me.idx); // 34 to 38
    }
    if (pos < 2 * processes - 1) { // 39
      signalLocks[me.self].acquire(1, p); // 40
      queues.setSignal(me.self, true); // 41
      int next = waiter2.get(me.self); // 42
      signalLocks[me.self].release(1, p); // 43
      wake(next); // 44
    }
    processLocks[p].acquire(1, p); // 45
    queues.setActive(p, false); // 46
    wakeOwnWaiter(p, waiter1.get(p)); // 47 to 49
  }

  /** Lines c to g of the paper's transformation. Returns whether it had to wait. */
  private boolean await(boolean flag, int p, AtomicIntegerArray waiter, PairLock[] locks, int j) {
    waiter.set(j, flag ? 0 : 2 * (p + 1) + queues.place(p).idx);
    spin.set(p, 0);
    locks[j].release(0, p);
    for (int round = 0; !flag && spin.get(p) == 0; round++) {
      waits.poll(round);
    }
    return !flag;
  }

  private void wakeOwnWaiter(int p, int waiter) {
    if (wakerClears && waiter != 0) {
      waiter1.set(p, 0);
    }
    processLocks[p].release(1, p);
    wake(waiter);
  }

  private void wake(int waiter) {
    if (waiter != 0) {
      spin.set(waiter / 2 - 1, 1);
    }
  }
}
