package io.rmrscope.locks;

import static io.rmrscope.locks.SrswMutex.GAP;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Bits that every process reads and writes, made of booleans that each have a single reader and a
 * single writer. All start false.
 *
 * <p>Flips of one bit must not overlap. A read may overlap them, and returns a value that the bit
 * had during the call. A read is local, and a flip makes N - 1 remote references.
 */
final class SrswBits {
  /*
   * A bit is the exclusive or of one share for each writer, and every reader has its own copy of
   * every share. A read that meets no flip is plainly right. One that meets a flip cannot be wrong,
   * since the bit has then had both values.
   */

  private static final VarHandle BOOLEANS = MethodHandles.arrayElementVarHandle(boolean[].class);

  /** What one process reads. */
  private static final class Inbox extends Local {
    /** The others' shares, each written by its process. The owner spins on some. */
    final boolean[] shares;

    /** The owner's own shares. They are private, as it may not read the copies that it writes. */
    @Uncounted final boolean[] own;

    Inbox(int process, int processes, int bits) {
      super(process);
      shares = new boolean[GAP + bits * processes];
      own = new boolean[GAP + bits];
    }
  }

  @Uncounted private final Inbox[] inboxes;

  SrswBits(int processes, int bits) {
    inboxes = Local.fill(new Inbox[processes], p -> new Inbox(p, processes, bits));
  }

  boolean read(int p, int bit) {
    Inbox mine = inboxes[p];
    boolean value = mine.own[GAP + bit];
    for (int writer = 0; writer < inboxes.length; writer++) {
      if (writer != p) {
        value ^= (boolean) BOOLEANS.getVolatile(mine.shares, at(bit, writer));
      }
    }
    return value;
  }

  void flip(int p, int bit) {
    Inbox mine = inboxes[p];
    boolean share = !mine.own[GAP + bit];
    mine.own[GAP + bit] = share;
    for (int reader = 0; reader < inboxes.length; reader++) {
      if (reader != p) {
        BOOLEANS.setVolatile(inboxes[reader].shares, at(bit, p), share);
      }
    }
  }

  private int at(int bit, int writer) {
    return GAP + bit * inboxes.length + writer;
  }
}
