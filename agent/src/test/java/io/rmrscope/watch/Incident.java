package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.incidents.Crew;
import io.rmrscope.publish.RawHttp;
import io.rmrscope.report.Frames;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.report.Share;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The report of one of the programs in {@code com.acme.incidents}, run with default options. */
record Incident(Report report, String out) {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Enough carriers that pinned threads leave some for the others. */
  static final List<String> VIRTUAL =
      List.of("-D" + Crew.VIRTUAL + "=true", "-Djdk.virtualThreadScheduler.parallelism=64");

  static Incident run(Path dir, Class<?> main, String options, List<String> flags) {
    Path file = dir.resolve("report.json");
    List<String> all = new ArrayList<>(flags);
    all.add(Jvm.javaagent("port=off,report=" + file + "," + options));
    Child.Result result = start(dir, all, main).await().assertSuccess();
    Report report = ReportJson.read(file);
    assertThat(report.agent().errors()).as("%s", report.agent().notices()).isZero();
    return new Incident(report, result.out());
  }

  static Child start(Path dir, List<String> flags, Class<?> main, String... args) {
    List<String> command = new ArrayList<>(flags);
    command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"));
    command.addAll(List.of("-cp", librariesAndPrograms(), main.getName()));
    command.addAll(List.of(args));
    return Jvm.java(dir, command);
  }

  /** The tests' class path, without the plain classes of the agent. */
  private static String librariesAndPrograms() {
    Path agent = Jvm.ROOT.toAbsolutePath().resolve("agent");
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !Path.of(entry).startsWith(agent))
        .collect(
            Collectors.joining(
                File.pathSeparator, Jvm.classPathOf(Crew.class) + File.pathSeparator, ""));
  }

  /** Asks a running agent for its report until its hangs are enough, or time is up. */
  static Incident awaitHangs(Path dir, int port, Predicate<List<Hang>> enough) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      Path file = Files.writeString(dir.resolve("served.json"), RawHttp.get(port, "/report.json"));
      Report report = ReportJson.read(file);
      if (enough.test(report.hangs()) || System.nanoTime() - deadline > 0) {
        return new Incident(report, "");
      }
      Thread.sleep(200);
    }
  }

  static void needsVirtualThreads() {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
  }

  /** The entry that was waited for most, of those whose names contain {@code text}. */
  LockReport lock(String text) {
    return report.locks().stream()
        .filter(lock -> lock.key().name().contains(text))
        .max(Comparator.comparingLong(lock -> lock.contention().waitedNanos()))
        .orElseThrow(() -> new AssertionError("no " + text + " among " + names()));
  }

  List<String> names() {
    return report.locks().stream().map(lock -> lock.key().name()).toList();
  }

  /** What the program measured and printed as {@code waited NAME NANOS}. */
  long measured(String name) {
    String prefix = "waited " + name + " ";
    String line = out.lines().filter(each -> each.startsWith(prefix)).findAny().orElseThrow();
    return Long.parseLong(line.substring(prefix.length()));
  }

  /** The part of the time waited that is blamed on stacks with this method. */
  static double blamedOn(LockReport lock, String method) {
    long nanos =
        lock.blame().holders().stream()
            .filter(share -> share.stack().stream().map(Frames::methodOf).anyMatch(method::equals))
            .mapToLong(Share::nanos)
            .sum();
    return (double) nanos / (double) lock.contention().waitedNanos();
  }
}
