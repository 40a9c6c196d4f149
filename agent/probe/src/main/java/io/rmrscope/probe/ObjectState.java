package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** An object that lock code allocated or touched: its owner, and each of its variables seen. */
final class ObjectState extends Tracked {
  static final int NO_PROCESS = -1;

  /** Each node of the tree of an array's variables has this many children. */
  private static final int FAN_BITS = 4;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long FIELDS = U.objectFieldOffset(ObjectState.class, "fields");
  private static final long ELEMENTS = U.objectFieldOffset(ObjectState.class, "elements");
  private static final long IDENTITIES = U.objectFieldOffset(ObjectState.class, "identities");

  /** The thread that allocated the object, or else first touched it. */
  final ThreadIdentity owner;

  /** 1 if the allocation was not seen, else 0. */
  final int inferred;

  /** Null until a passage touches the object. Written after {@link #process}. */
  volatile @Nullable FieldOffsets fieldOffsets;

  /** The process that the lock has declared to be the owner. */
  int process = NO_PROCESS;

  /** The variable under which the elements of an array or atomic are reported. */
  int label = Variables.UNNAMED;

  /** Counts lookups until the object has proved durable. */
  int uses;

  /**
   * Null where its real address is the one to use. Its maker sets it, and any thread replaces it.
   */
  @Nullable Birthplace birthplace;

  /** For a synchronizer or a condition, the lock that it serves. */
  @Nullable LockState lock;

  /** For a JDK synchronizer, the JDK locks that it is part of, whoever calls those. */
  @Nullable LockState exclusiveLock;

  @Nullable LockState sharedLock;

  private volatile @Nullable VariableCopies fields;

  /** A tree that grows only where it is used, so that a huge array costs little. */
  private volatile @Nullable Object @Nullable [] elements;

  /** For a mutex, the thread acting as each process. */
  private volatile @Nullable ThreadIdentity @Nullable [] identities;

  ObjectState(Object object, ThreadIdentity owner, boolean inferred) {
    super(object);
    this.owner = owner;
    this.inferred = inferred ? 1 : 0;
  }

  /** A field. A new one starts in the cache of {@code home}. */
  VariableCopies field(int key, @Nullable Node home, @Nullable ThreadIdentity staticOwner) {
    while (true) {
      VariableCopies first = fields;
      for (VariableCopies field = first; field != null; field = field.next) {
        if (field.key == key) {
          return field;
        }
      }
      U.compareAndSetReference(
          this, FIELDS, first, new VariableCopies(key, home, staticOwner, first));
    }
  }

  /** One of {@code length} elements. A new one starts in the cache of {@code home}. */
  VariableCopies element(int index, int length, @Nullable Node home) {
    if (length == 1) {
      return field(Variables.UNNAMED, home, null);
    }
    @Nullable Object[] level = elements;
    while (level == null) {
      U.compareAndSetReference(this, ELEMENTS, null, new Object[1 << FAN_BITS]);
      level = elements;
    }
    int highestBit = 31 - Integer.numberOfLeadingZeros(length - 1);
    for (int shift = highestBit / FAN_BITS * FAN_BITS; ; shift -= FAN_BITS) {
      int slot = (index >>> shift) & ((1 << FAN_BITS) - 1);
      Object child;
      while ((child = Memory.get(level, slot)) == null) {
        Memory.swap(
            level,
            slot,
            null,
            shift == 0 ? new VariableCopies(index, home, null, null) : new Object[1 << FAN_BITS]);
      }
      if (shift == 0) {
        return (VariableCopies) child;
      }
      level = (Object[]) child;
    }
  }

  /** Whether it is a synchronizer or the like, whose fields only the JDK's authors can arrange. */
  boolean isJdkLockPart() {
    FieldOffsets known = fieldOffsets;
    return known != null && known.isJdkLockPart;
  }

  /** False for what seems to be a queue node, which is gone after a passage or two. */
  boolean isLasting() {
    FieldOffsets known = fieldOffsets;
    return (durable || inferred != 0) && (known == null || !known.isJdkQueueNode);
  }

  boolean isArray() {
    FieldOffsets known = fieldOffsets;
    return known != null && (known.scale != 0 || known.inner != null);
  }

  @Nullable ThreadIdentity identityOf(int process) {
    @Nullable ThreadIdentity[] identities = this.identities;
    return identities == null || process >= identities.length ? null : identities[process];
  }

  /** A write lost to another thread's resize is made again at the caller's next section. */
  void cast(int process, ThreadIdentity identity) {
    while (identityOf(process) != identity) {
      @Nullable ThreadIdentity[] old = identities;
      if (old != null && process < old.length) {
        old[process] = identity;
      } else {
        int length = Math.max(64, 2 * process);
        U.compareAndSetReference(
            this,
            IDENTITIES,
            old,
            old == null ? new ThreadIdentity[length] : Arrays.copyOf(old, length));
      }
    }
  }
}
