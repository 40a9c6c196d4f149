package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;

/** The rules that put a contended lock's waiting down to its remote references. */
final class TrafficRules {
  private static final long SPIN_PER_PASSAGE = 10;
  private static final long SPIN_PEAK = 200;
  private static final long SPIN_SPREAD = 10;
  private static final long MIN_HANDOVERS = 100;

  private TrafficRules() {}

  static Optional<Finding> remoteSpin(LockReport lock, Advice advice) {
    LockReport.Rmr rmr = lock.rmr();
    if (rmr == null || lock.counts().traced() == 0) {
      return Optional.empty();
    }
    return spunOn(lock, rmr, Model.CC)
        .or(() -> spunOn(lock, rmr, Model.DSM))
        .map(variable -> spinning(lock, rmr, variable, advice));
  }

  /**
   * A tree or a scan also makes many remote references, but about as many every time. Spinning
   * shows as a count that grows with the wait.
   */
  private static Optional<Variable> spunOn(LockReport lock, LockReport.Rmr rmr, Model model) {
    Histogram perPassage = rmr.get(model);
    if (perPassage.getMaxValue() < Math.max(SPIN_PEAK, SPIN_SPREAD * perPassage.getMinValue())) {
      return Optional.empty();
    }
    return lock.variables().stream()
        .max(Comparator.comparingLong(variable -> variable.remote(model)))
        .filter(top -> isMany(lock, top, model) && !isOnlySignalled(top));
  }

  /** Whether its one reader owns it, so that only its one writer reaches across. */
  private static boolean isOnlySignalled(Variable variable) {
    return Objects.equals(variable.readers(), 1)
        && Objects.equals(variable.writers(), 1)
        && variable.remote(Model.DSM) <= variable.writes();
  }

  /** Variables are not weighted, so one phase can fill them. The weighted mean must agree. */
  private static boolean isMany(LockReport lock, Variable variable, Model model) {
    Histogram perPassage = lock.rmr(model);
    return perPassage != null
        && perPassage.getMean() >= SPIN_PER_PASSAGE
        && variable.remote(model) / lock.counts().traced() >= SPIN_PER_PASSAGE;
  }

  private static Finding spinning(
      LockReport lock, LockReport.Rmr rmr, Variable variable, Advice advice) {
    double traced = lock.counts().traced();
    String evidence =
        ("An average traced acquisition makes %s remote references to it in the dsm model and %s in the cc"
                + " model. The worst made %s (dsm) to all variables.")
            .formatted(
                Units.decimal(variable.remote(Model.DSM) / traced),
                Units.decimal(variable.remote(Model.CC) / traced),
                Units.count(rmr.dsm().getMaxValue()));
    boolean missing = isMany(lock, variable, Model.CC);
    if (!missing) {
      evidence += " Caches absorb most of them, so the main cost is the CPU that waiters burn.";
    }
    return new Finding(
        Kind.REMOTE_SPIN,
        "Waiting threads spin on a remote variable, " + variable.name() + ".",
        evidence,
        advice.forSpinning(missing));
  }

  /** Where each thread is a node, every hand-over crosses nodes and that says nothing. */
  static Optional<Finding> crossNode(Report report, LockReport lock, Advice advice) {
    LockReport.Handovers handovers = lock.handovers();
    long all = handovers.local() + handovers.remote();
    if (report.nodes().kind().equals("thread")
        || all < MIN_HANDOVERS
        || handovers.remote() <= handovers.local()) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.CROSS_NODE,
            "The lock mostly passes between nodes, and the data that it guards travels with it.",
            "%s of %s traced hand-overs (%s) went to another %s node."
                .formatted(
                    Units.count(handovers.remote()),
                    Units.count(all),
                    Units.percent((double) handovers.remote() / all),
                    report.nodes().kind().equals("manual") ? "listed" : report.nodes().kind()),
            advice.forCrossing()));
  }
}
