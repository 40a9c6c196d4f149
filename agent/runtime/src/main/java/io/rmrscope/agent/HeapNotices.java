package io.rmrscope.agent;

import io.rmrscope.log.Notices;
import io.rmrscope.threads.Heap;

/** Says what a shortage of memory has cost, afterwards, when there is room to say it. */
final class HeapNotices {
  private final Notices notices;
  private long failures = Heap.failures();
  private long timesPutOff = Heap.timesPutOff();

  HeapNotices(Notices notices) {
    this.notices = notices;
  }

  synchronized void update() {
    if (failures != Heap.failures()) {
      notices.error("the agent met an OutOfMemoryError and went on; some figures may be low");
      failures = Heap.failures();
    }
    if (timesPutOff != Heap.timesPutOff()) {
      notices.add(
          "the heap was nearly full for a time, so the agent put off its reports and time slices");
      timesPutOff = Heap.timesPutOff();
    }
  }
}
