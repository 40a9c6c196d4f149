package com.acme;

import java.util.concurrent.atomic.AtomicReference;

/**
 * The queue lock of Mellor-Crummey and Scott. A waiter reads only its own node, so a passage makes
 * at most the four remote references that are numbered below, however long it waits.
 */
public final class QueueLock {
  private static final class Node {
    volatile Node next;
    volatile boolean waiting;
  }

  private final AtomicReference<Node> tail = new AtomicReference<>();
  private final ThreadLocal<Node> nodes = ThreadLocal.withInitial(Node::new);

  public void lock() {
    Node own = nodes.get();
    own.next = null;
    own.waiting = true;
    Node ahead = tail.getAndSet(own); // 1
    if (ahead != null) {
      ahead.next = own; // 2
      while (own.waiting) {
        Thread.yield();
      }
    }
  }

  public void unlock() {
    Node own = nodes.get();
    if (own.next == null && tail.compareAndSet(own, null)) { // 3
      return;
    }
    while (own.next == null) {
      Thread.yield();
    }
    own.next.waiting = false; // 4
  }
}
