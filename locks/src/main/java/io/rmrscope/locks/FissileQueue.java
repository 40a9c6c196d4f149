package io.rmrscope.locks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The waiters of a {@link FissileLock}, in order of arrival. One of them is the <em>head</em>,
 * which alone competes for the lock. Any may leave at any time, and no operation waits.
 */
final class FissileQueue {
  /*
   * A node joins as in MCS, by a swap of the tail and a link. It leaves by clearing its thread, and
   * is unlinked later by whoever walks past. Only nodes that have left are ever skipped, and never
   * the last one, so racing walkers can at worst keep a node that has left. A node that is cut from
   * the front is linked to itself, which sends a walker back to the start. Otherwise one dead node in
   * the old generation would keep every later one alive through each young collection.
   *
   * There is a head whenever a linked node waits. A node links itself and then reads the head,
   * while a head that leaves clears the head and then reads the links, so one of them elects. An
   * elector reads its choice's thread after the election, while a node that leaves reads the head
   * after clearing its thread, so one of them annuls the election of a node that has left.
   */

  /** The NUMA node of a waiter that is never passed over, or of an elector with no preference. */
  static final int ANYWHERE = -1;

  /** How many elections in a row may pass over the oldest waiter. */
  static final int MOST_PASSED_OVER = 16;

  /** How far an election looks for a neighbour, which it does while it holds the lock. */
  private static final int SEARCH_DEPTH = 16;

  private static final VarHandle TAIL = handle("tail", Node.class);
  private static final VarHandle HEAD = handle("head", Node.class);
  private static final VarHandle NEXT =
      Handles.field(MethodHandles.lookup(), Node.class, "next", Node.class);
  private static final VarHandle WATCHER = handle("watcher", Thread.class);

  /** One wait of one thread. */
  static final class Node {
    final int numaNode;

    /** Cleared by the waiter as it leaves. */
    volatile @Nullable Thread thread;

    /** Set by the elector. The waiter spins on it. */
    volatile boolean isHead;

    /** Set by the successor, and moved past nodes that have left by anyone. */
    volatile @Nullable Node next;

    /** Counts arrivals. Written on joining, and read without order: it only guides spinning. */
    int number;

    Node(@Nullable Thread thread, int numaNode) {
      this.thread = thread;
      this.numaNode = numaNode;
    }
  }

  private final Node start = new Node(null, ANYWHERE);

  /** Swapped by each thread that joins. */
  @SuppressWarnings("unused") // Through its VarHandle.
  private volatile Node tail = start;

  /** Set by an elector, and cleared when that node has left. */
  private volatile @Nullable Node head;

  /** The one thread that may spin on the lock word. Set by itself, and read by it as it spins. */
  private volatile @Nullable Thread watcher;

  /** Elections since the oldest waiter won one. Only the lock's holder adds to it. */
  private volatile int passedOver;

  /** How many spins in a row saw no release. Written by the watcher, and only a hint. */
  int vainSpins;

  /**
   * Adds {@code node}, and returns the head if this made one. The caller must see to its waking.
   */
  @Nullable Node join(Node node) {
    Node last = (Node) TAIL.getAndSet(this, node);
    node.number = last.number + 1;
    last.next = node;
    return elect(ANYWHERE);
  }

  /** Takes {@code node} out, and returns as {@link #join} does. */
  @Nullable Node leave(Node node, int preferredNumaNode) {
    node.thread = null;
    return HEAD.compareAndSet(this, node, (Node) null) ? elect(preferredNumaNode) : null;
  }

  /** Unlinks the nodes that have left, which would pile up behind a head that waits for long. */
  void sweep() {
    Node node = start;
    while (node != null) {
      node = waiterAfter(node);
    }
  }

  @Nullable Thread headThread() {
    Node node = head;
    return node == null ? null : node.thread;
  }

  /** Estimates how many waiters are ahead of {@code node}. */
  int placeOf(Node node) {
    Node first = head;
    return first == null ? 0 : node.number - first.number;
  }

  List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    for (Node node = start; node != null; ) {
      Thread thread = node.thread;
      Node next = node.next;
      if (next == node) {
        threads.clear();
        next = start;
      } else if (thread != null) {
        threads.add(thread);
      }
      node = next;
    }
    return threads;
  }

  /** Makes the caller the watcher if there is none, and the head in any case. */
  boolean startWatching(Thread me, boolean isHead) {
    if (isHead) {
      watcher = me;
      return true;
    }
    return watcher == null && WATCHER.compareAndSet(this, (Thread) null, me);
  }

  boolean isWatcher(Thread me) {
    return watcher == me;
  }

  void stopWatching(Thread me) {
    WATCHER.compareAndSet(this, me, (Thread) null);
  }

  private @Nullable Node elect(int preferredNumaNode) {
    while (head == null) {
      Node oldest = waiterAfter(start);
      if (oldest == null) {
        return null;
      }
      Node chosen = preferredNumaNode == ANYWHERE ? oldest : choose(oldest, preferredNumaNode);
      if (HEAD.compareAndSet(this, (Node) null, chosen)) {
        if (chosen.thread != null) {
          chosen.isHead = true;
          return chosen;
        }
        HEAD.compareAndSet(this, chosen, (Node) null);
      }
    }
    return null;
  }

  /** The first waiter on {@code numaNode}, unless the oldest has been passed over enough. */
  private Node choose(Node oldest, int numaNode) {
    int times = passedOver;
    Node node = times < MOST_PASSED_OVER ? oldest : null;
    for (int depth = 0; node != null && depth < SEARCH_DEPTH; depth++) {
      if (node.numaNode == numaNode || node.numaNode == ANYWHERE) {
        passedOver = node == oldest ? 0 : times + 1;
        return node;
      }
      node = waiterAfter(node);
    }
    passedOver = 0;
    return oldest;
  }

  /**
   * Returns the next node that still waits, and unlinks those in between. If {@code from} has been
   * cut from the front, that is the oldest one.
   */
  private @Nullable Node waiterAfter(Node from) {
    Node linked = from.next;
    Node node = linked;
    while (node != null && node.thread == null) {
      Node next = node.next;
      if (next == null) {
        unlink(from, linked, node);
        return null;
      } else if (next == node) {
        from = start;
        linked = start.next;
        next = linked;
      }
      node = next;
    }
    unlink(from, linked, node);
    return node;
  }

  private void unlink(Node from, @Nullable Node linked, @Nullable Node next) {
    if (linked != null
        && next != linked
        && NEXT.compareAndSet(from, linked, next)
        && from == start) {
      linked.next = linked;
    }
  }

  private static VarHandle handle(String field, Class<?> type) {
    return Handles.field(MethodHandles.lookup(), FissileQueue.class, field, type);
  }
}
