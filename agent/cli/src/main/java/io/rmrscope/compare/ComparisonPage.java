package io.rmrscope.compare;

import io.rmrscope.compare.Comparison.Lock;
import io.rmrscope.page.Html;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.Model;
import io.rmrscope.report.Weights;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Comparisons as one HTML file. The records are the model that {@code comparison.js} draws. */
final class ComparisonPage {
  /** Points on each curve, evenly spaced up to the 99.99th percentile on a scale of nines. */
  private static final int POINTS = 81;

  private static final double NINES = 4;

  /** Curves by the thousand would swell the file. The other locks have their tables only. */
  private static final int LOCKS_CHARTED = 20;

  private ComparisonPage() {}

  /**
   * The answer, and then the evidence.
   *
   * @param more what the command adds to its table, as it prints it
   */
  record View(
      List<Conclusion> conclusions,
      @Nullable RegressionCheck gate,
      String more,
      List<Section> sections,
      List<String> rankHeadings,
      List<String> headings,
      List<String> legend,
      List<String> models,
      double step) {}

  /**
   * One candidate against its baseline.
   *
   * @param ranking null where the locks that were swapped are all there is
   */
  record Section(
      String a,
      String b,
      String sides,
      String tally,
      @Nullable Ranking ranking,
      List<Card> cards,
      List<Card> rest,
      List<String> notes) {}

  record Ranking(String heading, List<Row> rows, String folded) {}

  record Card(String name, String kinds, boolean open, List<Row> rows, List<Overlay> overlays) {}

  record Row(Verdict verdict, List<String> cells, List<String> explanation) {}

  /** Both sides' values at each percentile, for as far as each has traced passages. */
  record Overlay(String title, boolean time, List<Long> a, List<Long> b) {}

  static String html(
      List<Comparison> comparisons,
      List<Conclusion> conclusions,
      @Nullable RegressionCheck gate,
      String more) {
    Comparison first = comparisons.get(0);
    View view =
        new View(
            conclusions,
            gate,
            more.strip(),
            comparisons.stream().map(ComparisonPage::section).toList(),
            Overview.HEADINGS,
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
    Overview overview = Overview.of(comparison);
    List<Lock> swapped = Overview.swapped(comparison);
    Map<LockId, Lock> locks = new LinkedHashMap<>();
    Stream.concat(swapped.stream(), overview.ranked().stream())
        .forEach(lock -> locks.put(lock.id(), lock));
    int featured = Math.max(1, locks.size());
    overview.rest().forEach(lock -> locks.put(lock.id(), lock));

    Map<LockId, List<LockRun>> a = comparison.a().locks();
    Map<LockId, List<LockRun>> b = comparison.b().locks();
    List<Card> cards = new ArrayList<>();
    for (Lock lock : locks.values()) {
      List<Overlay> overlays =
          lock.quiet() || cards.size() >= LOCKS_CHARTED
              ? List.of()
              : overlays(
                  lock, a.getOrDefault(lock.id(), List.of()), b.getOrDefault(lock.id(), List.of()));
      cards.add(
          new Card(
              lock.id().toString(),
              Wording.kinds(lock),
              cards.isEmpty(),
              rows(lock.changes()),
              overlays));
    }
    if (!comparison.load().isEmpty()) {
      cards.add(0, new Card(Wording.LOAD, "", true, rows(comparison.load()), List.of()));
      featured++;
    }
    featured = Math.min(featured, cards.size());
    return new Section(
        comparison.a().label(),
        comparison.b().label(),
        Wording.sides(comparison),
        comparison.locks().isEmpty() ? "No lock is on both sides." : Wording.tally(comparison),
        !swapped.isEmpty() && swapped.size() == locks.size() ? null : ranking(overview),
        cards.subList(0, featured),
        cards.subList(featured, cards.size()),
        comparison.notes());
  }

  private static Ranking ranking(Overview overview) {
    List<Row> rows =
        overview.ranked().stream()
            .map(
                lock ->
                    new Row(
                        lock.change(Metric.WAITED).orElseThrow().verdict(),
                        Overview.cells(lock),
                        Overview.explanation(lock)))
            .toList();
    return new Ranking(overview.heading(), rows, overview.folded());
  }

  private static List<Row> rows(List<Change> changes) {
    return changes.stream().map(c -> new Row(c.verdict(), Wording.cells(c), List.of())).toList();
  }

  private static List<Overlay> overlays(Lock lock, List<LockRun> a, List<LockRun> b) {
    return Stream.of(Metric.WAIT, Metric.HOLD, Metric.RMR_DSM, Metric.RMR_CC, Metric.RMR_LINE)
        .filter(metric -> lock.change(metric).isPresent())
        .map(m -> new Overlay(title(m), m.isRatio(), curve(a, m), curve(b, m)))
        .filter(overlay -> !overlay.a.isEmpty() || !overlay.b.isEmpty())
        .toList();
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
