package io.rmrscope.bytecode;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.analysis.Value;

/** Where a value in a method came from. */
public final class Source implements Value {
  static final Source THIS = new Source(1, Set.of(), 0, 0);
  private static final Source OTHER = new Source(1, Set.of(), 0);
  private static final Source OTHER_WIDE = new Source(2, Set.of(), 0);

  /** The instructions that may have produced the reference. Empty for a parameter or primitive. */
  public final Set<AbstractInsnNode> producers;

  /** How many array elements were loaded on the way from the producer. */
  public final int depth;

  /** Which parameter the reference is, counting the receiver. Negative if none. */
  public final int parameter;

  private final int size;

  private Source(int size, Set<AbstractInsnNode> producers, int depth) {
    this(size, producers, depth, -1);
  }

  private Source(int size, Set<AbstractInsnNode> producers, int depth, int parameter) {
    this.parameter = parameter;
    this.size = size;
    this.producers = producers;
    this.depth = depth;
  }

  static Source other(int size) {
    return size == 2 ? OTHER_WIDE : OTHER;
  }

  static Source of(AbstractInsnNode producer) {
    return new Source(1, Set.of(producer), 0);
  }

  static Source ofParameter(int position) {
    return new Source(1, Set.of(), 0, position);
  }

  Source element() {
    return producers.isEmpty() ? OTHER : new Source(1, producers, 1);
  }

  /** Returns {@code this} if nothing is added, which is how the analysis sees that it is done. */
  Source merge(Source other) {
    if (this == other
        || (parameter < 0 && size <= other.size && producers.containsAll(other.producers))) {
      return this;
    }
    Set<AbstractInsnNode> both = new HashSet<>(producers);
    both.addAll(other.producers);
    return both.isEmpty() ? OTHER : new Source(1, both, Math.max(depth, other.depth));
  }

  public boolean isThis() {
    return this == THIS;
  }

  /** The read of the one field that the value, or its array, came from. */
  public @Nullable FieldInsnNode field() {
    FieldInsnNode found = null;
    for (AbstractInsnNode producer : producers) {
      if (producer instanceof FieldInsnNode read
          && (found == null || found.name.equals(read.name))) {
        found = read;
      } else if (producer.getOpcode() != Opcodes.ACONST_NULL) {
        return null;
      }
    }
    return found;
  }

  @Override
  public int getSize() {
    return size;
  }
}
