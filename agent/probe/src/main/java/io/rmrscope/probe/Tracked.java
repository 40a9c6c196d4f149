package io.rmrscope.probe;

import java.lang.ref.WeakReference;

/** What the agent knows about one of the application's objects, without keeping it alive. */
abstract class Tracked extends WeakReference<Object> {
  final int hash;

  /** The table's clock when this was last looked up. */
  int lastUsed;

  /** Whether a full table should give up others first. */
  boolean durable;

  /** Whether to keep this even before durable entries. */
  boolean favoured;

  Tracked(Object object) {
    super(object);
    this.hash = System.identityHashCode(object);
  }

  /** Whether the object can never be looked up again. */
  boolean isGone() {
    return refersTo(null);
  }

  /** Called once this has left its table. */
  void removed() {}
}
