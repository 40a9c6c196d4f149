package io.rmrscope.probe;

/** A thread as the owner of variables, which may outlive it. */
public final class Actor {
  public final long id;

  /** Where the thread was last seen. Only that thread writes it. */
  volatile Node node;

  Actor(long id, Node node) {
    this.id = id;
    this.node = node;
  }
}
