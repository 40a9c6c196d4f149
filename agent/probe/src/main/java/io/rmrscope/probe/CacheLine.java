package io.rmrscope.probe;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** One cache line of the heap in the {@code line} model, for as long as its contents stay put. */
final class CacheLine extends Copies {
  /** Its address, in lines. */
  final long number;

  /** Set once it has left its table. Its variables must then be looked for again. */
  volatile boolean retired;

  /**
   * The latest access that wrote it or missed. Whoever makes the next one writes these, without
   * order: a race blames one miss on the wrong variable.
   */
  @Nullable LockState lastLock;

  @Nullable LockRecorder lastRecorder;
  @Nullable Node lastNode;
  int lastObjectHash;
  int lastKey;
  int lastVariable = Variables.UNCOUNTED;
  float lastSlowdown = 1;

  /** An object that was in the line. If that has died or moved, the memory has other contents. */
  private final WeakReference<Object> witness;

  private final long witnessAddress;

  /** It starts in the caches that hold the first of its variables to be seen. */
  CacheLine(long number, Copies first, Object witness, long witnessAddress) {
    super(first);
    this.number = number;
    this.witness = new WeakReference<>(witness);
    this.witnessAddress = witnessAddress;
  }

  boolean isCurrent(@Nullable Object[] cell) {
    Object object = witness.get();
    return object != null && Addresses.of(object, cell) == witnessAddress;
  }

  boolean isDead() {
    return witness.refersTo(null);
  }

  void retire() {
    retired = true;
    lastLock = null; // Or the dead locks of a row would keep each other's state alive.
  }
}
