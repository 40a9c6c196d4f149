package io.rmrscope.compare;

import io.rmrscope.page.Html;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.Model;
import io.rmrscope.report.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Comparisons as one HTML file. The records are the model that {@code comparison.js} draws. */
final class ComparisonPage {
  /** Points on each curve, evenly spaced up to the 99.99th percentile on a scale of nines. */
  private static final int POINTS = 81;

  private static final double NINES = 4;

  /** Charts are slow to draw by the thousand. The other locks have their tables only. */
  private static final int LOCKS_CHARTED = 20;

  private ComparisonPage() {}

  record View(
      List<Section> sections,
      List<String> headings,
      List<String> legend,
      List<String> models,
      double step) {}

  record Section(
      String a,
      String b,
      String sides,
      String tally,
      List<Card> locks,
      List<String> onlyA,
      List<String> onlyB,
      List<String> notes) {}

  record Card(String name, String kinds, List<Row> rows, List<Overlay> overlays) {}

  record Row(Verdict verdict, List<String> cells) {}

  /** Both sides' values at each percentile, for as far as each has traced passages. */
  record Overlay(String title, boolean time, List<Long> a, List<Long> b) {}

  static String html(List<Comparison> comparisons) {
    Comparison first = comparisons.get(0);
    View view =
        new View(
            comparisons.stream().map(ComparisonPage::section).toList(),
            Wording.headings(first.rules()),
            Wording.legend(first),
            Model.ALL.stream().map(m -> "In " + m.id() + ", " + m.description() + ".").toList(),
            NINES / (POINTS - 1));
    return Html.page(
        "rmrscope: A against B",
        Html.resource(ComparisonPage.class, "comparison.html"),
        view,
        Html.resource(ComparisonPage.class, "comparison.js"));
  }

  private static Section section(Comparison comparison) {
    Map<LockId, List<LockRun>> a = comparison.a().locks();
    Map<LockId, List<LockRun>> b = comparison.b().locks();
    List<Card> cards = new ArrayList<>();
    for (Comparison.Lock lock : comparison.locks()) {
      List<Overlay> overlays =
          lock.changes().stream()
              .map(Change::metric)
              .filter(
                  metric ->
                      metric.isPerPassage()
                          && !metric.isTailOfHold()
                          && metric != Metric.WAIT_P99
                          && metric != Metric.TRANSFER
                          && !lock.quiet()
                          && cards.size() < LOCKS_CHARTED)
              .map(
                  metric ->
                      new Overlay(
                          title(metric),
                          metric.isRatio(),
                          curve(a.getOrDefault(lock.id(), List.of()), metric),
                          curve(b.getOrDefault(lock.id(), List.of()), metric)))
              .toList();
      List<Row> rows =
          lock.changes().stream().map(c -> new Row(c.verdict(), Wording.cells(c))).toList();
      cards.add(new Card(lock.id().toString(), Wording.kinds(lock), rows, overlays));
    }
    return new Section(
        comparison.a().label(),
        comparison.b().label(),
        Wording.sides(comparison),
        Wording.tally(comparison),
        cards,
        comparison.onlyA().stream().map(l -> l.id().toString()).toList(),
        comparison.onlyB().stream().map(l -> l.id().toString()).toList(),
        comparison.notes());
  }

  private static String title(Metric metric) {
    Model model = metric.model();
    if (model != null) {
      return "Remote references per passage, " + model.id();
    }
    return metric == Metric.WAIT ? "Wait" : "Hold";
  }

  private static List<Long> curve(List<LockRun> runs, Metric metric) {
    Histogram histogram = LockRun.histogram(runs, metric);
    double samples =
        Weights.effectiveTraced(runs.stream().flatMap(run -> run.entries().stream()).toList());
    return IntStream.range(0, POINTS)
        .mapToDouble(i -> Math.pow(10, -NINES * i / (POINTS - 1)))
        .filter(above -> histogram.getTotalCount() > 0 && above * samples >= 1)
        .mapToObj(above -> histogram.getValueAtPercentile(100 * (1 - above)))
        .toList();
  }
}
