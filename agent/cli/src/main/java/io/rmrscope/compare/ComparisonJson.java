package io.rmrscope.compare;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Comparisons as JSON. docs/compare.md lists the fields. */
final class ComparisonJson {
  private ComparisonJson() {}

  static ObjectNode of(
      List<Comparison> comparisons, List<Conclusion> conclusions, @Nullable RegressionCheck gate) {
    Comparison first = comparisons.get(0);
    Rules rules = first.rules();
    Duration warmUp = rules.warmUp();
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("format", 1).put("mode", first.mode()).putObject("nodes").put("kind", first.nodes());
    root.putObject("rules")
        .put("confidence", rules.confidence())
        .put("minEffect", rules.minEffect())
        .put("resolution", rules.resolution())
        .put("warmUpMillis", warmUp == null ? null : Long.valueOf(warmUp.toMillis()))
        .put("tests", first.tests());
    ArrayNode list = root.putArray("comparisons");
    comparisons.forEach(comparison -> write(comparison, list.addObject()));
    ArrayNode choices = root.putArray("conclusions");
    conclusions.forEach(conclusion -> write(conclusion, choices.addObject()));
    if (gate != null) {
      ArrayNode lines = root.putObject("gate").put("passed", gate.passed()).putArray("lines");
      gate.lines().forEach(lines::add);
    }
    return root;
  }

  private static void write(Comparison comparison, ObjectNode json) {
    write(comparison.a(), json.putObject("a"));
    write(comparison.b(), json.putObject("b"));
    ArrayNode locks = json.putArray("locks");
    for (Comparison.Lock lock : comparison.locks()) {
      write(lock, locks.addObject())
          .put("a", lock.kindA())
          .put("b", lock.kindB())
          .put("warmUpDropped", lock.warmUpDropped());
    }
    write(comparison.load(), json.putObject("load"));
    ArrayNode ranked = json.putArray("ranked");
    Overview.of(comparison).ranked().forEach(lock -> write(lock.id(), ranked.addObject()));
    ArrayNode onlyA = json.putArray("onlyA");
    comparison.onlyA().forEach(lock -> write(lock, onlyA.addObject()));
    ArrayNode onlyB = json.putArray("onlyB");
    comparison.onlyB().forEach(lock -> write(lock, onlyB.addObject()));
    comparison.notes().forEach(json.putArray("notes")::add);
  }

  private static void write(Side side, ObjectNode json) {
    json.put("label", side.label()).put("runs", side.runs().size());
    if (side.rounds() != Side.NO_TURNS) {
      json.put("rounds", side.rounds());
    }
  }

  private static ObjectNode write(Comparison.Lock lock, ObjectNode json) {
    write(lock.changes(), write(lock.id(), json).putObject("metrics"));
    Suspect suspect = lock.suspect();
    if (suspect != null) {
      json.putObject("holder")
          .put("method", suspect.holder())
          .put("new", suspect.isNew())
          .put("newCall", suspect.newCall())
          .put("shareA", suspect.shareA())
          .put("shareB", suspect.shareB());
    }
    return json;
  }

  private static void write(Conclusion conclusion, ObjectNode json) {
    LockId lock = conclusion.lock();
    Adoption adoption = conclusion.adoption();
    json.put("name", lock == null ? null : lock.name())
        .put("access", lock == null ? null : lock.access())
        .put("winner", conclusion.winner())
        .put("text", conclusion.sentence())
        .put("option", adoption == null ? null : adoption.option())
        .put("code", adoption == null ? null : adoption.code());
  }

  private static void write(List<Change> changes, ObjectNode json) {
    changes.forEach(change -> write(change, json.putObject(change.metric().toString())));
  }

  private static ObjectNode write(LockId id, ObjectNode json) {
    return json.put("name", id.name()).put("access", id.access());
  }

  private static void write(Change change, ObjectNode json) {
    json.put("verdict", change.verdict().toString())
        .put("reason", change.reason())
        .put("unit", change.metric().unit())
        .put("a", finite(change.a()))
        .put("b", finite(change.b()));
    Shortfall more = change.shortfall();
    if (more != null) {
      json.put(more.unit() == Shortfall.Unit.RUNS ? "moreRuns" : "moreSeconds", more.amount());
    }
    Change.Interval interval = change.interval();
    if (interval == null) {
      json.putNull("change");
    } else {
      json.putObject("change")
          .put("kind", change.metric().isRatio() ? "relative" : "absolute")
          .put("estimate", interval.estimate())
          .put("low", interval.low())
          .put("high", interval.high());
    }
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
