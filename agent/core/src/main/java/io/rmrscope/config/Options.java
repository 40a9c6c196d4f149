package io.rmrscope.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The agent's options, from its arguments, system properties, the environment and a config file, in
 * that order of precedence. Parsing never throws: each fault is one of the {@link #problems}, and a
 * bad value gives way to its default.
 */
public final class Options {
  /** Where an agent serves unless it is told otherwise. */
  public static final int DEFAULT_PORT = 9477;

  /** The values of {@link #cacheLine} that are no size. */
  public static final int CACHE_LINE_AUTO = 0;

  public static final int CACHE_LINE_OFF = -1;

  /** Some algorithms take space in the square of this. */
  private static final int MAX_SWAP_THREADS = 1024;

  private final Mode mode;
  private final String nodes;
  private final int cacheLine;
  private final List<Double> transferNanos;
  private final @Nullable Path report;
  private final Duration interval;
  private final OptionalInt port;
  private final String host;
  private final ClassPatterns include;
  private final ClassPatterns exclude;
  private final List<String> acquire;
  private final List<String> release;
  private final List<Swap> swaps;
  private final List<Swap> readWriteSwaps;
  private final Duration turn;
  private final @Nullable String arm;
  private final boolean strict;
  private final MonitorMode monitors;
  private final List<String> pools;
  private final ClassPatterns wrappers;
  private final boolean leanMetrics;
  private final OtlpOptions otlp;
  private final double budget;
  private final Duration slice;
  private final int maxEntries;
  private final int maxTracked;
  private final int maxSeries;
  private final int maxSwaps;
  private final int swapThreads;
  private final List<String> problems;

  private Options(Settings settings, OtelVariables variables) {
    Values values = new Values(settings);
    mode = values.mode();
    nodes = values.nodes();
    cacheLine = values.cacheLine();
    transferNanos = values.transferNanos();
    report = values.report();
    interval = values.duration("interval", 10, "10s");
    port = values.port(DEFAULT_PORT);
    host = values.host("127.0.0.1");
    include = values.patterns("include");
    exclude = values.patterns("exclude");
    acquire = values.methods("acquire");
    release = values.methods("release");
    swaps = values.swaps("swap", Swap.algorithms(), "mcs");
    readWriteSwaps = values.swaps("swapReadWrite", Swap.readWriteAlgorithms(), "bravo");
    turn = values.duration("turn", 1, "200ms");
    arm = settings.last("arm");
    strict = values.flag("strict");
    monitors = values.monitors();
    pools = values.pools();
    wrappers = values.patterns("wrappers");
    leanMetrics = values.leanMetrics();
    otlp = new OtlpOptions(settings, variables, interval);
    budget = values.budget();
    slice = values.duration("slice", 10, "1s");
    maxEntries = values.limit("maxEntries", 1000);
    maxTracked = values.limit("maxTracked", 262_144);
    maxSeries = values.limit("maxSeries", 6250);
    maxSwaps = values.limit("maxSwaps", 10_000);
    swapThreads = values.limit("swapThreads", 64, MAX_SWAP_THREADS);
    problems = List.copyOf(settings.problems);
  }

  /** Reads {@code key=value,key=value}, and this process's properties and environment. */
  public static Options parse(String agentArgs) {
    return parse(agentArgs, System.getProperties(), ThisProcess.environment());
  }

  /** Reads {@code key=value,key=value}, and the given properties and environment. */
  public static Options parse(
      String agentArgs, Properties properties, Map<String, String> environment) {
    return new Options(
        new Settings(agentArgs, properties, environment),
        new OtelVariables(properties, environment));
  }

  /** The faults of this text alone, for a command that refuses it and so uses no default. */
  public static List<String> faultsOf(String agentArgs) {
    List<String> faults = new ArrayList<>();
    for (String problem : parse(agentArgs, new Properties(), Map.of()).problems) {
      boolean hasFallback = problem.startsWith("bad value");
      faults.add(hasFallback ? problem.substring(0, problem.lastIndexOf(';')) : problem);
    }
    return faults;
  }

  /** One message for each fault, saying what is used instead. */
  public List<String> problems() {
    return problems;
  }

  /** Whether every passage is traced, rather than a sample. */
  public boolean exact() {
    return mode == Mode.EXACT;
  }

  /** Which passages are traced. */
  public Mode mode() {
    return mode;
  }

  /** {@code auto}, {@code numa}, {@code cache}, {@code thread} or valid {@link CpuLists}. */
  public String nodes() {
    return nodes;
  }

  /** The bytes in a cache line, {@link #CACHE_LINE_AUTO} or {@link #CACHE_LINE_OFF}. */
  public int cacheLine() {
    return cacheLine;
  }

  /** What moving a line costs between cores, caches and nodes, or none to have it measured. */
  public List<Double> transferNanos() {
    return transferNanos;
  }

  /** Where the report goes, with {@code %p} replaced by this process's id. */
  public @Nullable Path report() {
    return report;
  }

  /** The time between periodic reports. */
  public Duration interval() {
    return interval;
  }

  /** The port to serve on: empty for none, 0 for any that is free. */
  public OptionalInt port() {
    return port;
  }

  /** The address to serve on. */
  public String host() {
    return host;
  }

  /** Classes to treat as locks though they do not implement {@code Lock}. */
  public ClassPatterns include() {
    return include;
  }

  /** Classes to leave alone. */
  public ClassPatterns exclude() {
    return exclude;
  }

  /**
   * Included classes' acquire methods, each {@code method} or {@code CLASSPATTERN#method}. Empty
   * means the defaults.
   */
  public List<String> acquire() {
    return acquire;
  }

  /** Their release methods, in the same form as {@link #acquire}. */
  public List<String> release() {
    return release;
  }

  /** The swaps of {@code ReentrantLock}s, in the order given. */
  public List<Swap> swaps() {
    return swaps;
  }

  /** The swaps of {@code ReentrantReadWriteLock}s, in the order given. */
  public List<Swap> readWriteSwaps() {
    return readWriteSwaps;
  }

  /** Whether any swap names algorithms that take turns. */
  public boolean alternates() {
    for (Swap swap : swaps) {
      if (swap.alternates()) {
        return true;
      }
    }
    return false;
  }

  /** How long one algorithm's turn lasts. */
  public Duration turn() {
    return turn;
  }

  /** Whether locks of either kind are to be swapped. */
  public boolean swapsAny() {
    return !swaps.isEmpty() || !readWriteSwaps.isEmpty();
  }

  /** The label for this side of an A/B comparison. */
  public @Nullable String arm() {
    return arm;
  }

  /** Whether a start-up error stops the JVM. */
  public boolean strict() {
    return strict;
  }

  /** Whether contended {@code synchronized} blocks are reported too. */
  public MonitorMode monitors() {
    return monitors;
  }

  /** The methods that borrow from a pool, beyond the built-in ones: {@code CLASSPATTERN#method}. */
  public List<String> pools() {
    return pools;
  }

  /**
   * Classes whose locks are named after the code that owns the object, beyond the built-in ones.
   */
  public ClassPatterns wrappers() {
    return wrappers;
  }

  /** Whether the metrics are cut down to a few hundred series. */
  public boolean leanMetrics() {
    return leanMetrics;
  }

  /** Whether and how to push metrics over OTLP. */
  public OtlpOptions otlp() {
    return otlp;
  }

  /** The share of one CPU that sampled tracing may use: from 0 to 1. */
  public double budget() {
    return budget;
  }

  /** The length of the report's time slices. */
  public Duration slice() {
    return slice;
  }

  /** The most entries in a report. */
  public int maxEntries() {
    return maxEntries;
  }

  /** The most lock instances tracked at once. */
  public int maxTracked() {
    return maxTracked;
  }

  /** The most metric series. */
  public int maxSeries() {
    return maxSeries;
  }

  /** The most swapped locks alive at once. */
  public int maxSwaps() {
    return maxSwaps;
  }

  /** How many threads a swapped lock's algorithm is made for. */
  public int swapThreads() {
    return swapThreads;
  }
}
