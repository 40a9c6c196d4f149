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
final class Accesses {
  private static final int MAX_PROCESSES = 1 << 20;
  private static final int USES_UNTIL_DURABLE = 32;
  private static final int INFERRED = 1 << AccessLog.INFERRED_BIT;
  private static final Unsafe U = Unsafe.getUnsafe();

  private final Session session;
  private final Tracer tracer;
  private final Actor actor;

  /** Null where the {@code line} model is not counted. */
  private final @Nullable LineTracer lines;

  /** Where accesses are counted, during a traced acquire or release. */
  private @Nullable Passage passage;

  /** The JDK synchronizer last touched, which a successful acquire ties to its lock. */
  private @Nullable Shadow synchronizer;

  /** The mutex whose processes own variables, and whether this section has named its own. */
  private @Nullable Shadow mutex;

  private boolean hasActed;

  /** The last shadow used. Accesses come in runs on one object. */
  private @Nullable Shadow last;

  /** How often this section has gone from one object to another. */
  private int lookups;

  Accesses(Session session, Tracer tracer, Actor actor) {
    this.session = session;
    this.tracer = tracer;
    this.actor = actor;
    lines = session.lines == null ? null : new LineTracer(session, session.lines, actor);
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

  void begin(Passage passage, LineMisses misses, LockState lock, Account account) {
    this.passage = passage;
    if (lines != null) {
      lines.begin(misses, lock, account);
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

  /** Takes the operands of one of the probes in {@link Access}. */
  void trace(int kind, @Nullable Object first, @Nullable Object second, long number, int code) {
    boolean isAccess = kind != Access.ALLOCATED && kind != Access.BYPASSED;
    if (isAccess ? isIdle() : tracer.muted) {
      return;
    }
    if (first == null) {
      withoutObject(kind);
    } else if (kind == Access.ELEMENT) {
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
    if (kind == Access.BYPASSED) {
      tracer.bypassed();
    } else if (kind == Access.UNRESOLVED) {
      unresolved();
    }
  }

  @DontInline
  private void rarer(int kind, Object first, @Nullable Object second, int number, int code) {
    switch (kind) {
      case Access.STATIC ->
          staticField(Layout.declarer((Class<?>) first, code >> 1), code >> 1, code & 1);
      case Access.HANDLE, Access.UPDATER -> handle(first, second, number, code);
      case Access.ALLOCATED -> allocated(first, number);
      case Access.PART -> part(first, second);
      case Access.ACT_AS -> actAs(first, number);
      default -> throw new IllegalArgumentException("kind " + kind);
    }
  }

  void field(Object target, int code) {
    Shadow shadow = isIdle() ? null : shadowOf(target);
    if (shadow != null) {
      field(target, shadow, code >> 1, code & 1);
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

  private void field(Object target, Shadow shadow, int variable, int write) {
    Actor owner = ownerOf(shadow);
    VariableCopies copies = shadow.field(variable, nodeOf(owner), null);
    long offset = offsetOf(copies, target.getClass());
    apply(copies, shadow, target, offset, owner, variable, write | inferred(shadow));
  }

  private void staticField(Class<?> type, int variable, int write) {
    Shadow shadow = session.shadow(type, actor, true);
    shadow.durable = true;
    VariableCopies copies = shadow.field(variable, actor.node, actor);
    // A class's static fields lie in its Class object.
    apply(copies, shadow, type, offsetOf(copies, type), copies.owner, variable, write | INFERRED);
  }

  private void element(Object array, long index, int code) {
    int length = lengthOf(array);
    Shadow shadow = index >= 0 && index < length ? shadowOf(array) : null;
    Layout layout = shadow == null ? null : shadow.layout;
    if (shadow == null || layout == null) {
      return;
    }
    if (shadow.label == Variables.UNNAMED) {
      shadow.label = code >> 1;
    }
    int label = shadow.label != Variables.UNNAMED ? shadow.label : layout.label;
    Actor owner = ownerOf(shadow);
    VariableCopies copies = shadow.element((int) index, length, nodeOf(owner));
    Layout elements = layout.inner != null ? layout.inner : layout;
    Object object = layout.inner != null ? U.getReference(array, layout.atomicField) : array;
    long offset = elements.scale != 0 ? elements.base + index * elements.scale : layout.atomicField;
    apply(copies, shadow, object, offset, owner, label, (code & 1) | inferred(shadow));
  }

  private void offset(Object base, long offset, int code) {
    if (base instanceof Class<?> type) {
      int variable = variableAt(layoutOf(type), type, offset, true);
      if (variable >= 0) {
        staticField(type, variable, code & 1);
      }
      return;
    }
    Shadow shadow = shadowOf(base);
    Layout layout = shadow == null ? null : shadow.layout;
    if (shadow == null || layout == null) {
      return;
    }
    if (layout.base != Layout.NONE) {
      element(base, Math.floorDiv(offset - layout.base, (long) layout.scale), code);
      return;
    }
    int variable = variableAt(layout, base.getClass(), offset, false);
    if (variable >= 0) {
      field(base, shadow, variable, code & 1);
    }
  }

  private void handle(Object handle, @Nullable Object target, int index, int code) {
    Layout layout = layoutOf(handle.getClass());
    if (layout.handleTarget != Layout.NONE) {
      handle(U.getReference(handle, layout.handleTarget), target, index, code);
    } else if (layout.handleOffset != Layout.NONE) {
      Object base =
          layout.handleBase == Layout.NONE ? target : U.getReference(handle, layout.handleBase);
      if (base != null) {
        offset(base, U.getLong(handle, layout.handleOffset), code);
      }
    } else if (!layout.isArrayHandle) {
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
      Shadow shadow,
      Object object,
      long offset,
      @Nullable Actor owner,
      int variable,
      int flags) {
    Node here = actor.node;
    int write = flags & 1;
    LineTracer lines = this.lines;
    CacheLine line = lines == null ? null : lines.lineOf(copies, shadow, object, offset, owner);
    int cc = copies.access(here, write);
    int missed =
        lines == null || line == null ? 0 : lines.access(line, copies, shadow, variable, write, cc);
    Passage passage = this.passage;
    if (passage != null) {
      passage.add(
          variable,
          flags
              | (nodeOf(owner) == here ? 0 : 1) << AccessLog.DSM_BIT
              | cc << AccessLog.CC_BIT
              | missed << AccessLog.LINE_BIT
              | copies.usedBy(actor.self.id, write) << AccessLog.SEVERAL_BIT);
    }
  }

  private long offsetOf(VariableCopies field, Class<?> type) {
    if (field.offset == 0 && lines != null) {
      field.offset = (int) layoutOf(type).offsetOfVariable(type, field.key);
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
    session.shadow(object, actor, false).durable |= passage == null;
    if (depth > 0 && object instanceof Object[] rows) {
      for (Object row : rows) {
        allocated(row, depth - 1);
      }
    }
  }

  private void part(Object whole, @Nullable Object part) {
    Shadow partShadow = passage == null || part == null ? null : shadowOf(part);
    if (partShadow != null && partShadow.process == Shadow.NO_PROCESS) {
      partShadow.process = processOf(whole, layoutOf(whole.getClass()));
    }
  }

  private void actAs(Object object, int process) {
    if (passage != null && !hasActed && process >= 0 && process < MAX_PROCESSES) {
      hasActed = true;
      Shadow shadow = mutex;
      if (shadow == null || !shadow.refersTo(object)) {
        shadow = mutex = session.shadow(object, actor, true);
        shadow.durable = true;
      }
      shadow.cast(process, actor);
    }
  }

  /** Null, outside a passage, for an object that no passage has touched. */
  private @Nullable Shadow shadowOf(Object object) {
    Shadow shadow = last;
    return shadow != null && shadow.refersTo(object) ? shadow : lookUp(object);
  }

  @DontInline
  private @Nullable Shadow lookUp(Object object) {
    if (passage == null) {
      Shadow known = session.shadows.find(object);
      return known == null || known.layout == null ? null : known;
    }
    if (++lookups % Sampler.LOOKUPS_PER_CHARGE == 0) {
      tracer.chargeLookups();
    }
    Shadow shadow = session.shadow(object, actor, true);
    if (shadow.layout == null) {
      Layout layout = layoutOf(object.getClass());
      if (layout.owner != Layout.NONE) {
        shadow.process = processOf(object, layout);
      }
      shadow.layout = layout;
    }
    if (!shadow.durable && ++shadow.uses > USES_UNTIL_DURABLE) {
      shadow.durable = true;
    }
    if (object instanceof AbstractOwnableSynchronizer) {
      synchronizer = shadow;
    }
    last = shadow;
    return shadow;
  }

  /** Null for a process that no thread has acted as yet: its variables are local to nobody. */
  private @Nullable Actor ownerOf(Shadow shadow) {
    return shadow.process == Shadow.NO_PROCESS || mutex == null
        ? shadow.owner
        : mutex.actorOf(shadow.process);
  }

  private static @Nullable Node nodeOf(@Nullable Actor owner) {
    return owner == null ? null : owner.node;
  }

  private static int inferred(Shadow shadow) {
    return shadow.process == Shadow.NO_PROCESS ? shadow.inferred * INFERRED : 0;
  }

  private static int processOf(Object object, Layout layout) {
    return layout.owner == Layout.NONE
        ? Shadow.NO_PROCESS
        : Math.max(Shadow.NO_PROCESS, U.getInt(object, layout.owner));
  }

  /** Muted, because a first look at a class may load others. */
  @DontInline
  private Layout layoutOf(Class<?> type) {
    tracer.muted = true;
    try {
      return session.layouts.get(type);
    } finally {
      tracer.muted = false;
    }
  }

  private int variableAt(Layout layout, Class<?> type, long offset, boolean isStatic) {
    tracer.muted = true;
    try {
      int variable = layout.variableAt(type, offset, isStatic);
      if (variable == Layout.UNKNOWN) {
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
