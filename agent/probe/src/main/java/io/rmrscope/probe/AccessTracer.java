package io.rmrscope.probe;

import java.lang.reflect.Array;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * One thread's accesses: resolves each to its variable, and applies the models to it.
 *
 * <p>An access outside an acquire or release belongs to no passage. In exact mode it still moves
 * cached copies, as a call of {@code isLocked} or {@code signal} would in hardware.
 */
final class AccessTracer {
  private static final int MAX_PROCESSES = 1 << 20;
  private static final int USES_UNTIL_DURABLE = 32;
  private static final int INFERRED = 1 << AccessLog.INFERRED_BIT;
  private static final Unsafe U = Unsafe.getUnsafe();

  private final Session session;
  private final ThreadTracer tracer;
  private final ThreadIdentity identity;

  /** Null where the {@code line} model is not counted. */
  private final @Nullable LineTracer lines;

  /** Where accesses are counted, during a traced acquire or release. */
  private @Nullable Passage passage;

  /** How many accesses that passage had as this section began. */
  private long accessesBefore;

  /** The JDK synchronizer last touched, which a successful acquire ties to its lock. */
  private @Nullable ObjectState synchronizer;

  /** The mutex whose processes own variables, and whether this section has named its own. */
  private @Nullable ObjectState mutex;

  private boolean hasActed;

  /** The last object state used. Accesses come in runs on one object. */
  private @Nullable ObjectState last;

  /** How often this section has gone from one object to another. */
  private int lookups;

  AccessTracer(Session session, ThreadTracer tracer, ThreadIdentity identity) {
    this.session = session;
    this.tracer = tracer;
    this.identity = identity;
    lines = session.lines == null ? null : new LineTracer(session, session.lines, identity);
  }

  /** See {@link LineTracer#slowdown}. */
  void slowedBy(float slowdown) {
    if (lines != null) {
      lines.slowdown = slowdown;
    }
  }

  boolean isInSection() {
    return passage != null;
  }

  boolean sectionIsEmpty() {
    return passage != null && passage.accesses == accessesBefore;
  }

  void begin(Passage passage, LineMisses misses, LockState lock, LockRecorder recorder) {
    this.passage = passage;
    accessesBefore = passage.accesses;
    if (lines != null) {
      lines.begin(misses, lock, recorder);
    } else {
      misses.spoiled = true;
    }
    mutex = lock.mutex;
    hasActed = false;
    lookups = 0;
    if (synchronizer != last) {
      synchronizer = null;
    } else if (last != null && last.lock != lock) {
      synchronizer = null;
      last = null;
    }
  }

  /**
   * Lets the synchronizer's conditions find the lock just acquired. True if it is that lock's own.
   */
  boolean tieTo(LockState lock) {
    if (synchronizer != null && synchronizer.lock != lock) {
      synchronizer.lock = lock;
    }
    return synchronizer != null && synchronizer.exclusiveLock == null;
  }

  void end(LockState lock) {
    passage = null;
    if (lines != null) {
      lines.end();
    }
    if (lock.mutex != mutex && hasActed) {
      lock.mutex = mutex;
    }
  }

  /** Takes the operands of one of the probes in {@link AccessProbes}. */
  void trace(int kind, @Nullable Object first, @Nullable Object second, long number, int code) {
    boolean isAccess = kind != AccessProbes.ALLOCATED && kind != AccessProbes.BYPASSED;
    if (isAccess ? isIdle() : tracer.muted) {
      return;
    }
    if (first == null) {
      withoutObject(kind);
    } else if (kind == AccessProbes.ELEMENT) {
      element(first, number, code);
    } else {
      rarer(kind, first, second, (int) number, code);
    }
  }

  /** In sampled mode a thread also comes here for sharing its row with one that is traced. */
  private boolean isIdle() {
    return tracer.muted || (passage == null && session.sampler != null);
  }

  /** Any other kind of access to null is about to throw, and touches nothing. */
  private void withoutObject(int kind) {
    if (kind == AccessProbes.BYPASSED) {
      tracer.bypassed();
    } else if (kind == AccessProbes.UNRESOLVED) {
      unresolved();
    }
  }

  @DontInline
  private void rarer(int kind, Object first, @Nullable Object second, int number, int code) {
    switch (kind) {
      case AccessProbes.STATIC ->
          staticField(FieldOffsets.declarer((Class<?>) first, code >> 1), code >> 1, code & 1);
      case AccessProbes.HANDLE, AccessProbes.UPDATER -> handle(first, second, number, code);
      case AccessProbes.ALLOCATED -> allocated(first, number);
      case AccessProbes.PART -> part(first, second);
      case AccessProbes.ACT_AS -> actAs(first, number);
      default -> throw new IllegalArgumentException("kind " + kind);
    }
  }

  void field(Object target, int code) {
    ObjectState objectState = isIdle() ? null : objectStateOf(target);
    if (objectState != null) {
      field(target, objectState, code >> 1, code & 1);
    }
  }

  /** An access with no base is to memory outside the heap. */
  void unsafe(@Nullable Object base, long offset, int code) {
    if (isIdle()) {
      return;
    }
    if (base == null) {
      unresolved();
    } else {
      offset(base, offset, code);
    }
  }

  private void field(Object target, ObjectState objectState, int variable, int write) {
    ThreadIdentity owner = ownerOf(objectState);
    VariableCopies copies = objectState.field(variable, nodeOf(owner), null);
    long offset = offsetOf(copies, target.getClass());
    apply(copies, objectState, target, offset, owner, variable, write | inferred(objectState));
  }

  private void staticField(Class<?> type, int variable, int write) {
    ObjectState objectState = session.objectState(type, identity, true);
    objectState.durable = true;
    VariableCopies copies = objectState.field(variable, identity.node, identity);
    // A class's static fields lie in its Class object.
    apply(
        copies,
        objectState,
        type,
        offsetOf(copies, type),
        copies.owner,
        variable,
        write | INFERRED);
  }

  private void element(Object array, long index, int code) {
    int length = lengthOf(array);
    ObjectState objectState = index >= 0 && index < length ? objectStateOf(array) : null;
    FieldOffsets fieldOffsets = objectState == null ? null : objectState.fieldOffsets;
    if (objectState == null || fieldOffsets == null) {
      return;
    }
    if (objectState.label == Variables.UNNAMED) {
      objectState.label = code >> 1;
    }
    int label = objectState.label != Variables.UNNAMED ? objectState.label : fieldOffsets.label;
    ThreadIdentity owner = ownerOf(objectState);
    VariableCopies copies = objectState.element((int) index, length, nodeOf(owner));
    FieldOffsets elements = fieldOffsets.inner != null ? fieldOffsets.inner : fieldOffsets;
    Object object =
        fieldOffsets.inner != null ? U.getReference(array, fieldOffsets.atomicField) : array;
    long offset =
        elements.scale != 0 ? elements.base + index * elements.scale : fieldOffsets.atomicField;
    apply(copies, objectState, object, offset, owner, label, (code & 1) | inferred(objectState));
  }

  private void offset(Object base, long offset, int code) {
    if (base instanceof Class<?> type) {
      int variable = variableAt(fieldOffsetsOf(type), type, offset, true);
      if (variable >= 0) {
        staticField(type, variable, code & 1);
      }
      return;
    }
    ObjectState objectState = objectStateOf(base);
    FieldOffsets fieldOffsets = objectState == null ? null : objectState.fieldOffsets;
    if (objectState == null || fieldOffsets == null) {
      return;
    }
    if (fieldOffsets.base != FieldOffsets.NONE) {
      element(base, Math.floorDiv(offset - fieldOffsets.base, (long) fieldOffsets.scale), code);
      return;
    }
    int variable = variableAt(fieldOffsets, base.getClass(), offset, false);
    if (variable >= 0) {
      field(base, objectState, variable, code & 1);
    }
  }

  private void handle(Object handle, @Nullable Object target, int index, int code) {
    FieldOffsets fieldOffsets = fieldOffsetsOf(handle.getClass());
    if (fieldOffsets.handleTarget != FieldOffsets.NONE) {
      handle(U.getReference(handle, fieldOffsets.handleTarget), target, index, code);
    } else if (fieldOffsets.handleOffset != FieldOffsets.NONE) {
      Object base =
          fieldOffsets.handleBase == FieldOffsets.NONE
              ? target
              : U.getReference(handle, fieldOffsets.handleBase);
      if (base != null) {
        offset(base, U.getLong(handle, fieldOffsets.handleOffset), code);
      }
    } else if (!fieldOffsets.isArrayHandle) {
      unresolved();
    } else if (target != null) {
      element(target, index, code);
    }
  }

  /**
   * Takes an access to a variable that lies {@code offset} bytes into {@code object}. The {@code
   * flags} are the first of an {@link AccessLog}'s word.
   */
  private void apply(
      VariableCopies copies,
      ObjectState objectState,
      Object object,
      long offset,
      @Nullable ThreadIdentity owner,
      int variable,
      int flags) {
    Node here = identity.node;
    int write = flags & 1;
    LineTracer lines = this.lines;
    CacheLine line =
        lines == null ? null : lines.lineOf(copies, objectState, object, offset, owner);
    int cc = copies.access(here, write);
    int missed =
        lines == null || line == null
            ? 0
            : lines.access(line, copies, objectState, variable, write, cc);
    Passage passage = this.passage;
    if (passage != null) {
      passage.add(
          variable,
          flags
              | (nodeOf(owner) == here ? 0 : 1) << AccessLog.DSM_BIT
              | cc << AccessLog.CC_BIT
              | missed << AccessLog.LINE_BIT
              | copies.usedBy(identity.self.id, write) << AccessLog.SEVERAL_BIT);
    }
  }

  private long offsetOf(VariableCopies field, Class<?> type) {
    if (field.offset == 0 && lines != null) {
      field.offset = (int) fieldOffsetsOf(type).offsetOfVariable(type, field.key);
    }
    return field.offset;
  }

  private void unresolved() {
    if (passage != null) {
      passage.unresolved++;
    }
  }

  private void allocated(Object object, int depth) {
    if (passage == null) {
      tracer.locate();
    }
    session.objectState(object, identity, false).durable |= passage == null;
    if (depth > 0 && object instanceof Object[] rows) {
      for (Object row : rows) {
        allocated(row, depth - 1);
      }
    }
  }

  private void part(Object whole, @Nullable Object part) {
    ObjectState partObjectState = passage == null || part == null ? null : objectStateOf(part);
    if (partObjectState != null && partObjectState.process == ObjectState.NO_PROCESS) {
      partObjectState.process = processOf(whole, fieldOffsetsOf(whole.getClass()));
    }
  }

  private void actAs(Object object, int process) {
    if (passage != null && !hasActed && process >= 0 && process < MAX_PROCESSES) {
      hasActed = true;
      ObjectState objectState = mutex;
      if (objectState == null || !objectState.refersTo(object)) {
        objectState = mutex = session.objectState(object, identity, true);
        objectState.durable = true;
      }
      objectState.cast(process, identity);
    }
  }

  /** Null, outside a passage, for an object that no passage has touched. */
  private @Nullable ObjectState objectStateOf(Object object) {
    ObjectState objectState = last;
    return objectState != null && objectState.refersTo(object) ? objectState : lookUp(object);
  }

  @DontInline
  private @Nullable ObjectState lookUp(Object object) {
    if (passage == null) {
      ObjectState known = session.objectStates.find(object);
      return known == null || known.fieldOffsets == null ? null : known;
    }
    if (++lookups % Sampler.LOOKUPS_PER_CHARGE == 0) {
      tracer.chargeLookups();
    }
    ObjectState objectState = session.objectState(object, identity, true);
    if (objectState.fieldOffsets == null) {
      FieldOffsets fieldOffsets = fieldOffsetsOf(object.getClass());
      if (fieldOffsets.owner != FieldOffsets.NONE) {
        objectState.process = processOf(object, fieldOffsets);
      }
      objectState.fieldOffsets = fieldOffsets;
    }
    if (!objectState.durable && ++objectState.uses > USES_UNTIL_DURABLE) {
      objectState.durable = true;
    }
    if (object instanceof AbstractOwnableSynchronizer) {
      synchronizer = objectState;
    }
    last = objectState;
    return objectState;
  }

  /** Null for a process that no thread has acted as yet: its variables are local to nobody. */
  private @Nullable ThreadIdentity ownerOf(ObjectState objectState) {
    return objectState.process == ObjectState.NO_PROCESS || mutex == null
        ? objectState.owner
        : mutex.identityOf(objectState.process);
  }

  private static @Nullable Node nodeOf(@Nullable ThreadIdentity owner) {
    return owner == null ? null : owner.node;
  }

  private static int inferred(ObjectState objectState) {
    return objectState.process == ObjectState.NO_PROCESS ? objectState.inferred * INFERRED : 0;
  }

  private static int processOf(Object object, FieldOffsets fieldOffsets) {
    return fieldOffsets.owner == FieldOffsets.NONE
        ? ObjectState.NO_PROCESS
        : Math.max(ObjectState.NO_PROCESS, U.getInt(object, fieldOffsets.owner));
  }

  /** Muted, because a first look at a class may load others. */
  @DontInline
  private FieldOffsets fieldOffsetsOf(Class<?> type) {
    tracer.muted = true;
    try {
      return session.fieldOffsetsByClass.get(type);
    } finally {
      tracer.muted = false;
    }
  }

  private int variableAt(FieldOffsets fieldOffsets, Class<?> type, long offset, boolean isStatic) {
    tracer.muted = true;
    try {
      int variable = fieldOffsets.variableAt(type, offset, isStatic);
      if (variable == FieldOffsets.UNKNOWN) {
        unresolved();
      }
      return variable;
    } finally {
      tracer.muted = false;
    }
  }

  private static int lengthOf(Object array) {
    if (array.getClass().isArray()) {
      return Array.getLength(array);
    } else if (array instanceof AtomicIntegerArray ints) {
      return ints.length();
    } else if (array instanceof AtomicLongArray longs) {
      return longs.length();
    } else if (array instanceof AtomicReferenceArray<?> references) {
      return references.length();
    }
    return 1;
  }
}
