package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Applies the {@code line} model to one thread's accesses. Only that thread uses it. */
final class LineTracer {
  private final CacheLines lines;
  private final ThreadIdentity identity;
  private final boolean sampled;
  private final boolean hasMachineNodes;
  private final @Nullable Object[] cell = new Object[1];

  /** How many times slower this thread takes the lock for being traced. */
  float slowdown = 1;

  /** The section's, or null outside one. */
  private @Nullable LineMisses misses;

  private @Nullable LockState lock;
  private @Nullable LockRecorder recorder;

  /** The object whose address was last read in this section, and where the model places it. */
  private @Nullable ObjectState placed;

  private long placedAt;

  /** The fraction of a transfer that {@link #isReal} has yet to count. */
  private float owed;

  LineTracer(Session session, CacheLines lines, ThreadIdentity identity) {
    this.lines = lines;
    this.identity = identity;
    sampled = session.sampler != null;
    hasMachineNodes = session.locator != null;
  }

  void begin(LineMisses misses, LockState lock, LockRecorder recorder) {
    this.misses = misses;
    this.lock = lock;
    this.recorder = recorder;
    placed = null;
    if (!Neighbours.areTraced(lock)) {
      misses.spoiled = true;
    }
  }

  void end() {
    misses = null;
    lock = null;
    recorder = null;
    placed = null;
  }

  private void spoil() {
    if (misses != null) {
      misses.spoiled = true;
    }
  }

  /**
   * The line of {@code variable}, which lies {@code offset} bytes into {@code object}, or null if
   * that offset is unknown. Call it before the variable's own copies change.
   */
  @Nullable CacheLine lineOf(
      VariableCopies variable,
      ObjectState objectState,
      Object object,
      long offset,
      @Nullable ThreadIdentity owner) {
    if (offset == FieldOffsets.NONE) {
      spoil();
      return null;
    }
    if (objectState != placed || misses == null) {
      place(objectState, object);
    }
    CacheLine line = variable.line;
    return line != null && line.number == (placedAt + offset) >>> lines.shift && !line.retired
        ? line
        : find(variable, objectState, object, offset, owner);
  }

  /** Returns the real address. */
  private long place(ObjectState objectState, Object object) {
    long address = Addresses.of(object, cell);
    Birthplace birthplace = objectState.birthplace;
    if (birthplace != null && birthplace.address != address) {
      objectState.birthplace = birthplace = birthplace.movedTo(address, objectState, cell);
    }
    placed = objectState;
    placedAt = birthplace == null ? address : birthplace.withoutProbes;
    return address;
  }

  @DontInline
  private CacheLine find(
      VariableCopies variable,
      ObjectState objectState,
      Object object,
      long offset,
      @Nullable ThreadIdentity owner) {
    long address = place(objectState, object); // The thread may have slept since it last looked.
    long number = (placedAt + offset) >>> lines.shift;
    CacheLine old = variable.line;
    if (old != null) {
      spoil();
      if (old.number != number && lock != null && objectState.isLasting()) {
        Neighbours.forget(lock);
      }
    } else if (lines.hasOwnNodes) {
      variable.amongThreads = new Copies(owner == null ? null : owner.self);
    }
    Copies alone = variable.amongThreads;
    CacheLine line = lines.lineAt(number, alone == null ? variable : alone, object, address, cell);
    variable.line = line;
    return line;
  }

  /** Returns 1 if the access misses its line, else 0. {@code missedCc} is the same for cc. */
  int access(
      CacheLine line,
      VariableCopies variable,
      ObjectState objectState,
      int name,
      int write,
      int missedCc) {
    Node node = lines.hasOwnNodes ? identity.self : identity.node;
    Copies alone = variable.amongThreads;
    int missedAlone = alone == null ? missedCc : alone.access(node, write);
    int missed = line.access(node, write);
    if (missed != 0 && misses != null) {
      missed(misses, line, variable, objectState, name, write, missedAlone == 0);
    }
    if ((missed | write) != 0) {
      sign(line, variable, objectState, name);
    }
    return missed;
  }

  @DontInline
  private void missed(
      LineMisses misses,
      CacheLine line,
      VariableCopies variable,
      ObjectState objectState,
      int name,
      int write,
      boolean isFalse) {
    if (misses.again(line.number, write, isFalse)) {
      return;
    }
    Node from = line.lastNode;
    boolean far =
        hasMachineNodes && (!lines.hasOwnNodes || (from != null && from != identity.node));
    LockRecorder other = line.lastRecorder;
    boolean avoidable = isFalse && other != null && canBeParted(line, variable, objectState);
    int kind = (far ? LineMisses.FAR : 0) | (avoidable ? LineMisses.AVOIDABLE : 0);
    misses.first(line.number, write, kind, isReal(line));
    if (avoidable && misses.otherRecorder == null) {
      misses.variable = name;
      misses.otherVariable = line.lastVariable;
      misses.sameObject = line.lastObjectHash == objectState.hash;
      misses.inArray = objectState.isArray();
      misses.otherRecorder = other;
    }
  }

  /**
   * Whether the application could part this variable from the one that took the line. It cannot
   * within one of the JDK's or the library's locks, and a queue node is gone too soon to matter.
   */
  private boolean canBeParted(CacheLine line, VariableCopies variable, ObjectState objectState) {
    boolean sameObject = line.lastObjectHash == objectState.hash;
    if (!objectState.isLasting() || (sameObject && line.lastKey == variable.key)) {
      return false;
    }
    boolean builtIn = (recorder != null && recorder.builtIn) || objectState.isJdkLockPart();
    return !builtIn || !(sameObject || line.lastLock == lock);
  }

  /**
   * Tracing slows a thread in a tight loop far more than one that seldom takes the lock. The first
   * then loses the line in more of its passages than it would have, so only a share of those count.
   */
  private boolean isReal(CacheLine line) {
    owed += Math.min(1, line.lastSlowdown / slowdown);
    boolean real = owed >= 1;
    owed -= real ? 1 : 0;
    return real;
  }

  private void sign(CacheLine line, VariableCopies variable, ObjectState objectState, int name) {
    LockState user = objectState.isLasting() ? lock : null;
    LockState earlier = line.lastLock;
    if (user != null && user != earlier) {
      if (sampled && earlier != null) {
        Neighbours.link(user, earlier);
      }
      line.lastLock = user;
    }
    if (line.lastRecorder != recorder) {
      line.lastRecorder = recorder;
    }
    if (line.lastNode != identity.node) {
      line.lastNode = identity.node;
    }
    line.lastObjectHash = objectState.hash;
    line.lastKey = variable.key;
    line.lastVariable = name;
    line.lastSlowdown = slowdown;
  }
}
