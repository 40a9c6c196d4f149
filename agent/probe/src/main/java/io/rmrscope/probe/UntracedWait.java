package io.rmrscope.probe;

/** Times one thread's wait in an acquire that is not being followed, so that no stall is missed. */
final class UntracedWait {
  private boolean isWaiting;

  /** A library acquire can wait many times. A JDK wait may be a latch's, which no exit clears. */
  private boolean inLibrary;

  /** The acquire's first wait, and the row's token just after it began. */
  private long since;

  private int token;

  /** {@code first} says that this is known to be the first wait of its acquire. */
  void begin(boolean first) {
    int next = Gate.nextToken(Gate.row());
    if (first || !isWaiting || !inLibrary) {
      isWaiting = true;
      inLibrary = !first;
      token = next;
      since = System.nanoTime();
    }
  }

  /** Returns how long the call that began with {@code entryToken} waited, or 0. */
  long end(int op, int entryToken) {
    boolean waited = isWaiting && (Op.kind(op) == Op.ACQUIRE || Op.kind(op) == Op.RESUME);
    isWaiting = false;
    // A wait from before this call was for something else, such as a latch.
    return waited && token - entryToken > 0 ? System.nanoTime() - since : 0;
  }

  void leaveToOuterAcquire() {
    isWaiting = true;
  }
}
