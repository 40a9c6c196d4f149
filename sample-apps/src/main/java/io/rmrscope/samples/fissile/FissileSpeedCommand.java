package io.rmrscope.samples.fissile;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import io.rmrscope.samples.Markdown;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Holds {@code fissile} to its goals, and shows what it pays for its throughput. */
@Command(
    name = "fissile-speed",
    description =
        "Compare fissile with the unfair ReentrantLock over many loads, in about three minutes."
            + " Exits with 1 if a goal is missed.")
public final class FissileSpeedCommand implements Callable<Integer> {
  private static final double LEAST_MEAN = 1.25;
  private static final double LEAST_RATIO = 0.9;
  private static final int WARM_UP_MILLIS = 30;

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  private CommandSpec spec;

  @Mixin AgentJar agent = new AgentJar();

  @Option(names = "--rounds", description = "Rounds of each mix. Default: ${DEFAULT-VALUE}.")
  int rounds = 5;

  @Option(
      names = "--heat",
      paramLabel = "MS",
      description = "Milliseconds for one lock in one round. Default: ${DEFAULT-VALUE}.")
  int heatMillis = 200;

  @Option(names = "--threads", paramLabel = "N", description = "Only the mixes with N threads.")
  int threads;

  @Option(names = "--no-rmrs", description = "Leave out the runs under the agent.")
  boolean noRmrs;

  @Override
  public Integer call() throws IOException, InterruptedException, ReflectiveOperationException {
    Bounds.check("--rounds", rounds, 1, 1000);
    Bounds.check("--heat", heatMillis, 10, 60_000);
    List<Match> grid = matches(Mix.grid());
    List<Match> all = Stream.concat(grid.stream(), matches(Mix.awkward()).stream()).toList();
    if (all.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "no mix has " + threads + " threads");
    } else if (!noRmrs) {
      agent.javaagent(""); // A missing jar should show now, and not after the last round.
    }
    print("JDK %s, %d cores%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    for (Match match : all) {
      new Match(match.mix).playRound(WARM_UP_MILLIS);
    }
    for (int round = 0; round < rounds; round++) {
      for (Match match : all) {
        match.playRound(heatMillis);
      }
    }
    print("%s", Markdown.table(table(all), 1));
    double logs = grid.stream().mapToDouble(match -> Math.log(match.ratio())).average().orElse(0);
    boolean meanMet =
        threads != 0 || judge("Geometric mean of the even grid", Math.exp(logs), LEAST_MEAN);
    double least = all.stream().mapToDouble(Match::ratio).min().orElseThrow();
    return judge("Lowest ratio of any mix", least, LEAST_RATIO) && meanMet ? 0 : 1;
  }

  private List<Match> matches(List<Mix> mixes) {
    return mixes.stream()
        .filter(mix -> threads == 0 || mix.threads() == threads)
        .map(Match::new)
        .toList();
  }

  private List<List<String>> table(List<Match> matches) throws IOException, InterruptedException {
    List<List<String>> rows = new ArrayList<>();
    List<String> heading =
        new ArrayList<>(List.of("Mix", "Threads", "Hold", "Gap", "jdk, k/s", "Ratio", "Range"));
    heading.addAll(List.of("p99.9 wait, us", "Longest, ms", "Cores", "Least share"));
    heading.addAll(noRmrs ? List.of() : List.of("dsm", "cc"));
    rows.add(heading);
    for (Match match : matches) {
      List<String> row = row(match);
      if (!noRmrs) {
        Traced.Pair rmrs = Traced.count(agent, match.mix, Math.max(2 * heatMillis, 400));
        row.add(format("%.1f / %.1f", rmrs.jdk().dsm(), rmrs.fissile().dsm()));
        row.add(format("%.1f / %.1f", rmrs.jdk().cc(), rmrs.fissile().cc()));
      }
      rows.add(row);
    }
    return rows;
  }

  private static List<String> row(Match match) {
    Mix mix = match.mix;
    return new ArrayList<>(
        List.of(
            mix.shape().name().toLowerCase(Locale.ROOT),
            Integer.toString(mix.threads()),
            duration(mix.holdNanos()),
            duration(mix.gapNanos()),
            format("%,.0f", match.jdk.median(Heat.Result::rate) / 1e3),
            format("%.2f", match.ratio()),
            format("%.2f to %.2f", match.ratios().getMin(), match.ratios().getMax()),
            both(match, "%,.1f", side -> side.waits.getValueAtPercentile(99.9) / 1e3),
            both(match, "%.0f", side -> side.waits.getMaxValue() / 1e6),
            both(match, "%.2f", side -> side.median(Heat.Result::cores)),
            both(match, "%.2f", side -> side.median(Heat.Result::leastShare))));
  }

  private static String both(Match match, String each, ToDoubleFunction<Match.Side> figure) {
    return format(each, figure.applyAsDouble(match.jdk))
        + " / "
        + format(each, figure.applyAsDouble(match.fissile));
  }

  private static String duration(int nanos) {
    return nanos < 1000 ? nanos + " ns" : nanos / 1000 + " us";
  }

  private boolean judge(String what, double value, double goal) {
    boolean met = value >= goal;
    print("%s: %.3f, goal %.2f, %s", what, value, goal, met ? "met" : "MISSED");
    return met;
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  private void print(String format, Object... values) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(format(format, values));
    out.flush();
  }
}
