package io.rmrscope.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything measured in one run, or in several merged. All counts run from the start.
 *
 * @param mode {@code exact} or {@code sampled}
 * @param arm this side of an A/B comparison
 * @param hangs null in an older report
 * @param blindSpots a sentence for each kind of waiting that the run could not see; null in an
 *     older report
 * @param turns one for each lock whose algorithms took turns
 */
public record Report(
    String mode,
    Nodes nodes,
    @Nullable String arm,
    Run run,
    AgentState agent,
    List<LockReport> locks,
    @Nullable List<Hang> hangs,
    @Nullable List<String> blindSpots,
    List<Turns> turns) {

  /** A run in which no algorithms took turns. */
  public Report(
      String mode,
      Nodes nodes,
      @Nullable String arm,
      Run run,
      AgentState agent,
      List<LockReport> locks,
      @Nullable List<Hang> hangs,
      @Nullable List<String> blindSpots) {
    this(mode, nodes, arm, run, agent, locks, hangs, blindSpots, List.of());
  }

  /** The same run, with other entries. */
  public Report with(List<LockReport> entries) {
    return new Report(mode, nodes, arm, run, agent, entries, hangs, blindSpots, turns);
  }

  /** The same run, with these turns. */
  public Report withTurns(List<Turns> taken) {
    return new Report(mode, nodes, arm, run, agent, locks, hangs, blindSpots, taken);
  }

  /** The models in which some entry has RMRs, and those that every report has. */
  public List<Model> models() {
    return Model.ALL.stream()
        .filter(model -> model.required() || locks.stream().anyMatch(l -> l.rmr(model) != null))
        .toList();
  }

  /** The entries whose holders keep {@code lock}'s takers out: readers do not block readers. */
  public List<LockReport> blockers(LockReport lock) {
    LockReport.Key key = lock.key();
    return locks.stream()
        .filter(other -> other.kind() == lock.kind() && other.key().name().equals(key.name()))
        .filter(other -> other.key().equals(key) || other.key().shared() != key.shared())
        .filter(other -> !other.key().shared() || !key.shared())
        .toList();
  }

  /**
   * The unit of locality.
   *
   * @param kind {@code thread}, {@code numa}, {@code cache} or {@code manual}
   * @param count how many nodes there are, or 0 where each thread is one
   * @param note why this is not the kind that was asked for
   * @param line null where the {@code line} model was not counted
   */
  public record Nodes(String kind, int count, @Nullable String note, @Nullable LineModel line) {}

  /** Where and when the report was taken. {@code startMillis} counts from the epoch. */
  public record Run(
      String version, String jvm, long pid, int cpus, long startMillis, long durationMillis) {}

  /**
   * The agent's own state.
   *
   * @param tracing false once a fault has turned tracing off
   * @param dropped how often each limit was passed, by the name of the limit
   * @param notices what a reader should know, such as a class that could not be woven
   * @param probeCost null until it has been measured
   */
  public record AgentState(
      boolean tracing,
      long classesWoven,
      long errors,
      Map<String, Long> dropped,
      List<String> notices,
      @Nullable ProbeCost probeCost) {}

  /** What tracing adds to an uncontended {@code ReentrantLock} passage, measured in that JVM. */
  public record ProbeCost(long waitNanos, long holdNanos, long passageNanos) {}
}
