package io.rmrscope.samples.readers;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import io.rmrscope.samples.Markdown;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Times {@code bravo} beside {@code ReentrantReadWriteLock}, as a library and swapped in. */
@Command(
    name = "read-speed",
    description =
        "Time bravo beside ReentrantReadWriteLock, with and without the agent, in about 90 seconds."
            + " Exits with 1 if a target is missed.")
public final class ReadSpeedCommand implements Callable<Integer> {
  /** Where two or more threads write no more than one passage in 10,000. */
  private static final double LEAST_WHERE_READERS_COLLIDE = 2;

  /** Where one passage in ten writes, or more. */
  private static final double LEAST_WHERE_WRITES_ARE_FREQUENT = 0.85;

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  private CommandSpec spec;

  @Mixin private AgentJar agent = new AgentJar();

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      description = "Default: one, one for each core, and four for each core.")
  List<Integer> threads = defaultThreads();

  @Option(
      names = "--writes",
      split = ",",
      paramLabel = "PERCENT",
      description = "Shares of the passages that write. Default: ${DEFAULT-VALUE}.")
  List<Double> writes = List.of(0.0, 0.01, 0.1, 1.0, 10.0, 50.0);

  @Option(
      names = "--steps",
      description = "Dependent loads in each hold. Default: ${DEFAULT-VALUE}.")
  int steps = 4;

  @Option(
      names = "--rounds",
      description = "Turns of each JVM at each mix. Default: ${DEFAULT-VALUE}.")
  int rounds = 9;

  @Option(
      names = "--turn",
      paramLabel = "MS",
      description = "Milliseconds in a turn. Default: ${DEFAULT-VALUE}.")
  int turnMillis = 80;

  @Option(names = "--warm-up", description = "Turns before those. Default: ${DEFAULT-VALUE}.")
  int warmUp = 36;

  private boolean missed;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Bounds.check("--rounds", rounds, 1, 1000);
    Bounds.check("--turn", turnMillis, 1, 60_000);
    Bounds.check("--steps", steps, 0, 1_000_000);
    Bounds.check("--warm-up", warmUp, 0, 1000);
    List<Mix> mixes = mixes();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Threads",
            "Writes",
            "jdk, M/s",
            "bravo / jdk",
            "Swapped jdk, M/s",
            "Swapped bravo / swapped jdk",
            "Range",
            "Swapped bravo / no swap",
            "Verdict"));
    List<LookupsJvm> jvms = new ArrayList<>();
    try {
      for (Setup setup : Setup.values()) {
        LookupsJvm jvm = new LookupsJvm(setup, agent, turnMillis);
        jvms.add(jvm);
        // Backwards, so that the compilers have seen writers before they see only readers.
        var unused =
            jvm.turns(
                IntStream.range(0, warmUp)
                    .mapToObj(i -> mixes.get(Math.floorMod(-1 - i, mixes.size())))
                    .toList());
      }
      for (Mix mix : mixes) {
        rows.add(row(mix, measure(mix, jvms)));
      }
      for (LookupsJvm jvm : jvms) {
        jvm.finish();
      }
    } finally {
      for (LookupsJvm jvm : jvms) {
        jvm.close();
      }
    }
    int cores = Runtime.getRuntime().availableProcessors();
    spec.commandLine()
        .getOut()
        .printf("JDK %s, %d cores%n%n%s", Runtime.version(), cores, Markdown.table(rows, 0))
        .flush();
    return missed ? 1 : 0;
  }

  private List<Mix> mixes() {
    List<Mix> mixes = new ArrayList<>();
    for (int count : threads) {
      Bounds.check("--threads", count, 1, 10_000);
      for (double percent : writes) {
        Bounds.check(
            "--writes",
            percent < 0 || Double.isNaN(percent) ? -1 : (int) Math.ceil(percent),
            0,
            100);
        mixes.add(new Mix(count, (int) Math.round(percent * Mix.MILLION / 100), steps));
      }
    }
    return mixes;
  }

  /** The rate of each setup in each round. Each round starts one JVM later than the last. */
  private double[][] measure(Mix mix, List<LookupsJvm> jvms)
      throws IOException, InterruptedException {
    double[][] rates = new double[jvms.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < jvms.size(); i++) {
        int setup = (round + i) % jvms.size();
        rates[setup][round] = jvms.get(setup).turns(List.of(mix))[0];
      }
    }
    return rates;
  }

  private List<String> row(Mix mix, double[][] rates) {
    double[] library = ratios(rates, Setup.BRAVO, Setup.JDK);
    double[] swapped = ratios(rates, Setup.SWAPPED_BRAVO, Setup.SWAPPED_JDK);
    return List.of(
        Integer.toString(mix.threads()),
        mix.writes(),
        millions(rates, Setup.JDK),
        decimal(median(library)),
        millions(rates, Setup.SWAPPED_JDK),
        decimal(median(swapped)),
        decimal(swapped[0]) + " to " + decimal(swapped[rounds - 1]),
        decimal(median(ratios(rates, Setup.SWAPPED_BRAVO, Setup.AGENT))),
        verdict(mix, Math.min(median(library), median(swapped))));
  }

  private String verdict(Mix mix, double ratio) {
    double least;
    if (mix.writesPerMillion() >= Mix.MILLION / 10) {
      least = LEAST_WHERE_WRITES_ARE_FREQUENT;
    } else if (mix.threads() > 1 && mix.writesPerMillion() <= Mix.MILLION / 10_000) {
      least = LEAST_WHERE_READERS_COLLIDE;
    } else {
      return "";
    }
    missed |= ratio < least;
    return (ratio < least ? "MISSED " : "met ") + decimal(least);
  }

  /** Taken within each round, so that a slow spell of the machine falls on both sides. */
  @SuppressWarnings("EnumOrdinal") // The JVMs were made in that order.
  private double[] ratios(double[][] rates, Setup dividend, Setup divisor) {
    return sorted(round -> rates[dividend.ordinal()][round] / rates[divisor.ordinal()][round]);
  }

  @SuppressWarnings("EnumOrdinal")
  private String millions(double[][] rates, Setup setup) {
    return String.format(
        Locale.ROOT, "%.1f", median(sorted(round -> rates[setup.ordinal()][round])) / 1e6);
  }

  private double[] sorted(IntToDoubleFunction ofRound) {
    return IntStream.range(0, rounds).mapToDouble(ofRound).sorted().toArray();
  }

  private static double median(double[] sorted) {
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  private static List<Integer> defaultThreads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return IntStream.of(1, cores, 4 * cores).distinct().boxed().toList();
  }
}
