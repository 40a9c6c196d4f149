package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * Where an object would lie if the probes had allocated nothing between it and the first object of
 * its row, the <em>anchor</em>. Immutable.
 *
 * <p>A collector that copies objects as it reaches them parts them from the agent's, and their real
 * addresses are then the right ones. One that slides them together keeps the agent's in between.
 * The object's own {@link ObjectState} tells which has happened: it was allocated right after the
 * object, and only sliding leaves it there.
 */
final class Birthplace {
  /** Where the object really was when this was worked out. */
  final long address;

  final long withoutProbes;

  private final ObjectState anchor;

  /** From the anchor, without the probes' allocations. */
  private final long offset;

  private final long objectStateOffset;

  Birthplace(
      long address, long objectStateAddress, ObjectState anchor, long anchorAddress, long offset) {
    this.address = address;
    this.anchor = anchor;
    this.offset = offset;
    withoutProbes = anchorAddress + offset;
    objectStateOffset = objectStateAddress - address;
  }

  /** The same for an object that has moved, or null if its new address is the right one. */
  @Nullable Birthplace movedTo(long newAddress, ObjectState objectState, @Nullable Object[] cell) {
    Object first = anchor.get();
    if (first == null) {
      return null;
    }
    Birthplace now =
        new Birthplace(
            newAddress, Addresses.of(objectState, cell), anchor, Addresses.of(first, cell), offset);
    boolean slid = now.objectStateOffset > 0 && now.objectStateOffset <= objectStateOffset;
    return slid ? now : null;
  }
}
