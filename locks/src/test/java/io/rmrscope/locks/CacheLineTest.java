package io.rmrscope.locks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Spin variables of different processes never share a cache line. */
final class CacheLineTest {
  private static final int LINE = 64;

  /** Enough for a tree of four children to a node to have several nodes. */
  private static final int N = 8;

  /** All but those in which everyone spins on one variable, or on a node made for one wait. */
  static Stream<String> algorithms() {
    return Locks.names().stream()
        .filter(name -> !Set.of("tas", "ttas", "ticket", "fissile").contains(name));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void spinVariablesAreALineApart(String name) {
    assertThat(leastDistance(Locks.mutex(name, N), spinVariables(name)))
        .as(name)
        .isGreaterThanOrEqualTo(LINE);
  }

  @Test
  void soAreThoseOfTheGuard() {
    Guard guard = new Guard(N);
    SpinLayout layout = new SpinLayout(guard, N, p -> guard.enter(p, () -> true), guard::exit);
    List.of("Waiter.atHead", "Waiter.turn", "Spin.p").forEach(layout::add);
    assertThat(layout.leastDistance()).isGreaterThanOrEqualTo(LINE);
  }

  @Test
  void theTwinWithUnpaddedNodesFails() {
    assertThat(leastDistance(new Unpadded(), List.of("BareNode.spin"))).isLessThan(LINE);
  }

  @Test
  void theTwinWithAPackedArrayFails() {
    assertThat(leastDistance(new Unpadded(), List.of("Unpadded.flags"))).isEqualTo(Integer.BYTES);
  }

  /** What the wait loops of each algorithm read. */
  private static List<String> spinVariables(String name) {
    return switch (name) {
      case "anderson" -> List.of("Slot.hasLock");
      case "graunke-thakkar" -> List.of("Slot.flag");
      case "clh" -> List.of("Node.locked");
      case "mcs-swap" -> List.of("Link.locked", "Link.next");
      case "cohort" -> List.of("Node.spin", "Node.next", "TicketMutex.nowServing");
      case "mcs" -> List.of("Node.spin", "Node.next");
      case "chen-huang" -> List.of("Node.spin");
      case "yang-anderson", "yang-anderson-fast" -> List.of("Spin.p");
      case "mcs-tree" -> List.of("Link.granted", "Link.next");
      case "tas-tree" -> List.of("Flag.held");
      case "adaptive-u", "adaptive-b" -> List.of("Row.p", "Spin.p");
      case "adaptive-l" -> List.of("Bell.rung");
      case "generic-cc" ->
          List.of("PhiQueues.signal", "PhiQueues.active", "PhiQueues.queueIdx", "Spin.p");
      case "generic-dsm", "generic-tree" -> List.of("Spin.spin", "Row.p");
      case "generic-adaptive" -> List.of("Bell.rung", "Spin.spin", "Row.p");
      case "dijkstra" ->
          List.of("DijkstraMutex.k", "DijkstraMutex.interested", "DijkstraMutex.claiming");
      case "peterson-fischer" -> List.of("PetersonFischerMutex.q");
      case "kessels" -> List.of("Side.q", "Side.r");
      case "lamport-fast" -> List.of("LamportFastMutex.y", "LamportFastMutex.b");
      case "srsw" -> List.of("Inbox.p", "Inbox.q");
      default -> throw new AssertionError("list the spin variables of " + name + " here");
    };
  }

  private static long leastDistance(Mutex mutex, List<String> variables) {
    SpinLayout layout = new SpinLayout(mutex, N, mutex::enter, mutex::exit);
    variables.forEach(layout::add);
    return layout.leastDistance();
  }

  private static final class BareNode {
    @SuppressWarnings("unused") // Only its place matters.
    volatile boolean spin;
  }

  /** Has a lock's variables, in both layouts, without the room between them. */
  private static final class Unpadded implements Mutex {
    private final BareNode[] nodes = Local.fill(new BareNode[N], p -> new BareNode());
    private final AtomicIntegerArray flags = new AtomicIntegerArray(N);

    @Override
    public void enter(int p) {
      nodes[p].spin = true;
      flags.set(p, 1);
    }

    @Override
    public void exit(int p) {
      nodes[p].spin = false;
      flags.set(p, 0);
    }
  }
}
