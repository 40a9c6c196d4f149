package io.rmrscope.ab;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.command.TextTable;
import io.rmrscope.compare.LockId;
import io.rmrscope.compare.Rules;
import io.rmrscope.compare.Side;
import io.rmrscope.compare.Speed;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The algorithms in order of speed, by each measure that was taken. The measures check one another:
 * if the probes decided the order, it would change without them.
 *
 * @param untraced whether any measure comes from runs without tracing
 */
record Ranking(LockId lock, List<String> labels, List<Measure> measures, boolean untraced) {
  private static final String UNTRACED = ", untraced";

  /**
   * Ranks by every measure that all the algorithms have.
   *
   * @param tests those of the comparison, so that no gap is claimed here that is undecided there
   */
  static Ranking of(LockId lock, List<Arm> arms, List<Rounds.Run> runs, Rules rules, int tests) {
    Map<String, List<Speed>> speeds = new LinkedHashMap<>();
    for (boolean traced : new boolean[] {true, false}) {
      List<Arm> some = arms.stream().filter(arm -> arm.traced() == traced).toList();
      String how = traced ? ", traced" : UNTRACED;
      List<Side> sides = some.stream().map(arm -> side(arm, runs)).toList();
      speeds.put("acquisitions/s" + how, Speed.of(sides, lock, rules));
      speeds.put("own figure" + how, some.stream().map(arm -> figures(arm, runs)).toList());
    }
    speeds
        .values()
        .removeIf(all -> all.isEmpty() || all.stream().anyMatch(s -> Double.isNaN(s.mean())));
    List<String> labels = arms.stream().map(Arm::label).distinct().toList();
    int allTests = Math.max(tests, speeds.size() * Measure.pairs(labels.size()));
    List<Measure> measures = new ArrayList<>();
    speeds.forEach((name, all) -> measures.add(Measure.of(name, labels, all, rules, allTests)));
    boolean untraced = speeds.keySet().stream().anyMatch(name -> name.endsWith(UNTRACED));
    return new Ranking(lock, labels, measures, untraced);
  }

  static Side side(Arm arm, List<Rounds.Run> runs) {
    return new Side(
        arm.label(),
        runs.stream().filter(run -> run.arm().equals(arm)).map(Rounds.Run::report).toList());
  }

  private static Speed figures(Arm arm, List<Rounds.Run> runs) {
    return Speed.of(
        runs.stream()
            .filter(run -> run.arm().equals(arm))
            .mapToDouble(Rounds.Run::figure)
            .toArray());
  }

  /** Whether two measures show opposite gaps. */
  private boolean differs() {
    List<Measure.Lead> all = leads();
    return all.stream().map(Measure.Lead::reversed).anyMatch(all::contains);
  }

  /** Whether there is a gap, and every measure shows the same ones. */
  private boolean agrees() {
    return !leads().isEmpty() && sharedLeads().equals(leads());
  }

  private List<Measure.Lead> leads() {
    return measures.stream().flatMap(measure -> measure.leads().stream()).distinct().toList();
  }

  private List<Measure.Lead> sharedLeads() {
    return leads().stream()
        .filter(lead -> measures.stream().allMatch(measure -> measure.leads().contains(lead)))
        .toList();
  }

  void print(PrintWriter out) {
    if (measures.isEmpty()) {
      return;
    }
    TextTable table =
        new TextTable()
            .left("MEASURE")
            .right(labels.toArray(String[]::new))
            .left("ORDER BEYOND NOISE");
    for (Measure measure : measures) {
      List<String> cells = new ArrayList<>(List.of(measure.name()));
      measure.values().values().forEach(value -> cells.add(Units.decimal(value)));
      cells.add(measure.shownOrder());
      table.row(cells.toArray());
    }
    out.println();
    out.println(Printable.of("Speed of " + lock + ":"));
    table.lines().forEach(line -> out.println("  " + line));
    if (measures.size() > 1) {
      out.println(conclusion());
    }
    if (!untraced) {
      out.println("This order was not checked without tracing, which --untraced does.");
    }
  }

  private String conclusion() {
    if (agrees()) {
      return "The ranking is the same by every measure" + (untraced ? ", traced or not." : ".");
    }
    String shared =
        sharedLeads().isEmpty() ? "" : " All show " + Measure.shown(sharedLeads()) + ".";
    return (differs()
            ? "The ranking DIFFERS between measures, by more than noise."
            : "Not enough data to say that the ranking is the same. No two measures conflict.")
        + shared;
  }

  void write(ObjectNode root) {
    ObjectNode json = root.putObject("ranking");
    ArrayNode list =
        json.put("name", lock.name())
            .put("access", lock.access())
            .put("agrees", agrees())
            .put("differs", differs())
            .put("untraced", untraced)
            .putArray("measures");
    for (Measure measure : measures) {
      ObjectNode entry = list.addObject().put("measure", measure.name());
      measure.order().forEach(entry.putArray("fastestFirst")::add);
      measure.values().forEach(entry.putObject("values")::put);
      ArrayNode leads = entry.putArray("leads");
      for (Measure.Lead lead : measure.leads()) {
        leads.addObject().put("faster", lead.faster()).put("slower", lead.slower());
      }
    }
  }
}
