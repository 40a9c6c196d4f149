package io.rmrscope.locks;

import io.rmrscope.explore.Subjects;
import io.rmrscope.explore.Violation;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Everything that is explored: the catalogue, other shapes of its entries, and the twins. */
public final class ExploredSubjects implements Subjects {
  /** What the catalogue's defaults leave out. Binary trees have two levels at N = 3. */
  public static final List<String> VARIANTS =
      List.of(
          "generic-cc on store",
          "generic-cc on bounded increment",
          "generic-dsm on store",
          "generic-dsm on bounded increment",
          "generic-tree of rank 2",
          "generic-tree of rank 4",
          "generic-adaptive of rank 4",
          "binary mcs-tree",
          "binary tas-tree",
          "cohort on two nodes",
          "mcs as a Lock",
          "clh as a Lock with too few seats",
          "chen-huang as a Lock with too few seats",
          "fissile in a hurry",
          "fissile as a Lock",
          "fissile as a Lock on two nodes",
          "fissile with a condition",
          "guard",
          "guard taking turns");

  @Override
  public Mutex create(String name, int n, WaitPolicy policy) {
    return switch (name) {
      case "generic-cc on store" -> new GenericCcMutex(n, FetchAndPhi.store(), policy);
      case "generic-cc on bounded increment" -> new GenericCcMutex(n, rank(2 * n), policy);
      case "generic-dsm on store" -> new GenericDsmMutex(n, FetchAndPhi.store(), policy);
      case "generic-dsm on bounded increment" -> new GenericDsmMutex(n, rank(2 * n), policy);
      case "generic-tree of rank 2" -> new GenericTreeMutex(n, rank(2), policy);
      case "generic-tree of rank 4" -> new GenericTreeMutex(n, rank(4), policy);
      case "generic-adaptive of rank 4" -> new GenericAdaptiveMutex(n, rank(4), policy);
      case "binary mcs-tree" -> new McsTreeMutex(n, 2, policy);
      case "binary tas-tree" -> new TasTreeMutex(n, 2, policy);
      case "cohort on two nodes" -> new CohortMutex(n, policy, new TwoNodes(), 2);
      case "mcs as a Lock" -> asLock(new McsMutex(n, policy), n);
      case "clh as a Lock with too few seats" -> asLock(new ClhMutex(n / 2 + 1, policy), n);
      case "chen-huang as a Lock with too few seats" ->
          asLock(new ChenHuangMutex(n / 2 + 1, policy), n);
      case "fissile in a hurry" -> new FissileMutex(n, hurried(policy, NumaNodes.system(), 1));
      case "fissile as a Lock" ->
          new MixedCallers(new FissileLock(hurried(policy, NumaNodes.system(), 1)), n);
      case "fissile as a Lock on two nodes" ->
          new MixedCallers(new FissileLock(hurried(policy, new TwoNodes(), n)), n);
      case "fissile with a condition" ->
          new SignalledTurns(new FissileLock(hurried(policy, NumaNodes.system(), 1)), n);
      case "guard" -> new Turns(new Guard(n, policy), 1);
      case "guard taking turns" -> new Turns(new Guard(n, policy), n);
      case "G-DSM as printed" -> new PrintedGenericDsm(n, policy, false, false);
      case "G-DSM waking from the old queue" -> new PrintedGenericDsm(n, policy, false, true);
      case "G-DSM waking twice" -> new PrintedGenericDsm(n, policy, true, false);
      case "G-DSM with both repairs" -> new PrintedGenericDsm(n, policy, true, true);
      case "guard counting modulo N" -> new PrintedGuard(n, policy, n);
      case "guard counting modulo N + 1" -> new PrintedGuard(n, policy, n + 1);
      case "tree with one spin variable" -> new OneSpinVariableTree(n, policy);
      case "lock that wakes nobody" -> new NeverWakes(n, policy);
      default ->
          name.startsWith("srsw ")
              ? SrswSubjects.create(name, n, policy)
              : Locks.mutex(name, n, policy);
    };
  }

  private static FetchAndPhi rank(int rank) {
    return FetchAndPhi.boundedIncrement(rank);
  }

  private static Mutex asLock(Algorithm algorithm, int threads) {
    return new MixedCallers(new AlgorithmLock(algorithm), threads);
  }

  /** Spins and naps last a pause or two of the explorer's clock, so short runs reach every path. */
  static FissileTuning hurried(WaitPolicy policy, NumaNodes nodes, int cores) {
    return new FissileTuning(policy, nodes, cores, 0, cores == 1 ? 0 : 300, 100, 200);
  }

  private static final class TwoNodes implements NumaNodes {
    @Override
    public int count() {
      return 2;
    }

    @Override
    public int current() {
      return (int) Thread.currentThread().getId() % 2;
    }
  }

  /** A guard whose processes fall into groups, which may enter only in strict rotation. */
  private static final class Turns implements Mutex {
    private final Guard guard;
    private final int groups;
    private int turn;

    Turns(Guard guard, int groups) {
      this.guard = guard;
      this.groups = groups;
    }

    @Override
    public void enter(int p) {
      BooleanSupplier myTurn = () -> turn == p % groups;
      guard.enter(p, myTurn);
      if (!myTurn.getAsBoolean()) {
        throw new Violation("synchrony: process " + p + " is inside with a false condition");
      }
    }

    @Override
    public void exit(int p) {
      turn = (turn + 1) % groups;
      guard.exit(p);
    }
  }

  /** Right while its waiters spin, but it forgets the ones that park. */
  private static final class NeverWakes extends Algorithm {
    private final AtomicBoolean held = new AtomicBoolean();

    NeverWakes(int processes, WaitPolicy policy) {
      super("twin", processes, policy);
    }

    @Override
    void acquire(int p) {
      for (int round = 0; held.getAndSet(true); round++) {
        waits.pause(p, round);
      }
    }

    @Override
    void release(int p) {
      held.set(false);
    }
  }
}
