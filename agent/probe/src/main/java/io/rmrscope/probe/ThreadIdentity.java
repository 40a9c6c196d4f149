package io.rmrscope.probe;

/** A thread as the owner of variables, which may outlive it. */
public final class ThreadIdentity {
  public final long id;

  /** The thread as a node of its own. */
  final Node self;

  /** Where the thread was last seen. Only that thread writes it. */
  volatile Node node;

  ThreadIdentity(long id, Node self) {
    this.id = id;
    this.self = self;
    node = self;
  }
}
