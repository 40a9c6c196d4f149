package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/** One variable: its copies in the {@code cc} model, its cache line, and who has used it. */
final class VariableCopies extends Copies {
  private static final int SEVERAL = Integer.MAX_VALUE;

  /** The field's number, or the element's index. */
  final int key;

  /** The owner of a static field. Other variables have their object's. */
  final @Nullable ThreadIdentity owner;

  /** The next field of the same object. */
  final @Nullable VariableCopies next;

  /** Where it was last seen. Any thread that finds it elsewhere writes this. */
  volatile @Nullable CacheLine line;

  /** A field's place in its object, in bytes, or 0 until some thread has looked it up. */
  int offset;

  /** Its copies among the {@code line} model's nodes, where those are not {@code cc}'s. */
  @Nullable Copies amongThreads;

  /** The one thread seen to read it, and to write it; or 0, or {@link #SEVERAL}. */
  private int reader;

  private int writer;

  VariableCopies(
      int key, @Nullable Node home, @Nullable ThreadIdentity owner, @Nullable VariableCopies next) {
    super(home);
    this.key = key;
    this.owner = owner;
    this.next = next;
  }

  /**
   * Notes who reads or writes. Returns 1 if another thread has done the same, else 0. Two threads
   * that race to be the first are told apart at the loser's next access.
   */
  int usedBy(int thread, int write) {
    int known = write != 0 ? writer : reader;
    if (known == thread || known == SEVERAL) {
      return known == thread ? 0 : 1;
    } else if (write != 0) {
      writer = known == 0 ? thread : SEVERAL;
    } else {
      reader = known == 0 ? thread : SEVERAL;
    }
    return known == 0 ? 0 : 1;
  }
}
