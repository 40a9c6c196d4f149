package io.rmrscope.findings;

import static io.rmrscope.findings.Finding.Kind.CLASS_LOADING;
import static io.rmrscope.findings.Finding.Kind.CONTENDED;
import static io.rmrscope.findings.Finding.Kind.CROSS_NODE;
import static io.rmrscope.findings.Finding.Kind.LONG_HOLD;
import static io.rmrscope.findings.Finding.Kind.NOTHING_TO_FIX;
import static io.rmrscope.findings.Finding.Kind.RARE_STALL;
import static io.rmrscope.findings.Finding.Kind.REFUSED;
import static io.rmrscope.findings.Finding.Kind.REMOTE_SPIN;
import static io.rmrscope.findings.Finding.Kind.TOO_FEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.CpuLists;
import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.locks.Locks;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each rule on a real lock that should trigger it, and on a similar one that should not. */
class FindingsIT {
  @TempDir Path dir;

  private Report run(String options, List<String> args) {
    List<String> command = new ArrayList<>();
    command.add(Jvm.javaagent("mode=exact,port=off,report=r.json," + options));
    command.addAll(List.of("-cp", Jvm.classPathOf(Workloads.class, Locks.class)));
    command.add(Workloads.class.getName());
    command.addAll(args);
    Jvm.java(dir, command).await().assertSuccess();
    return ReportJson.read(dir.resolve("r.json"));
  }

  private static LockReport lock(Report report, String field) {
    String name = Workloads.class.getName() + "." + field;
    assertThat(report.locks()).extracting(lock -> lock.key().name()).containsOnlyOnce(name);
    return report.locks().stream().filter(l -> l.key().name().equals(name)).findAny().orElseThrow();
  }

  private static List<Kind> kinds(Report report, String field) {
    return Findings.of(report, lock(report, field)).stream().map(Finding::kind).toList();
  }

  private static Finding first(Report report, Predicate<LockReport.Key> which) {
    List<LockReport> found = report.locks().stream().filter(l -> which.test(l.key())).toList();
    assertThat(found).hasSize(1);
    return Findings.of(report, found.get(0)).get(0);
  }

  /** The same run, had the program then been idle for a day. */
  private static Report aDayLong(Report report) {
    Report.Run run = report.run();
    return new Report(
        report.mode(),
        report.nodes(),
        report.arm(),
        new Report.Run(run.version(), run.jvm(), run.pid(), run.cpus(), 0, 86_400_000),
        report.agent(),
        report.locks(),
        report.hangs(),
        report.blindSpots());
  }

  @Test
  void spinningHoldsAndQuietLocks() {
    Report report = run("nodes=thread", List.of());

    assertThat(Findings.of(report, lock(report, "spinning")))
        .filteredOn(finding -> finding.kind() == REMOTE_SPIN)
        .singleElement()
        .satisfies(finding -> assertThat(finding.headline()).contains("TestAndSetLock.taken"));
    assertThat(kinds(report, "localSpin")).containsExactly(LONG_HOLD);
    assertThat(kinds(report, "slow")).containsExactly(LONG_HOLD);
    assertThat(kinds(report, "slowButAlone")).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(report, "mostlyQuick")).containsExactly(CONTENDED);
    assertThat(kinds(report, "refusing")).containsExactly(REFUSED);
    assertThat(kinds(aDayLong(report), "stalledOnce")).containsExactly(RARE_STALL);
    assertThat(kinds(aDayLong(report), "slow")).containsExactly(LONG_HOLD);
    assertThat(kinds(report, "barelyUsed")).containsExactly(TOO_FEW);
    assertThat(Findings.of(report, lock(report, "stalledOnce")).get(0).headline())
        .containsPattern("s waited for Workloads.stalledOnce; \\d+% while \\S+ \\(Workloads.java:");
    assertThat(first(report, key -> key.name().equals("(class loading)")).kind())
        .isEqualTo(CLASS_LOADING);
    assertThat(first(report, key -> key.type().equals("synchronized java.util.ArrayList")).kind())
        .isEqualTo(CONTENDED);
  }

  @Test
  void handOversAcrossNodesAndWithinOne() throws IOException {
    Jvm.program("taskset");
    List<String> cpus =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("Cpus_allowed_list:"))
            .flatMap(line -> CpuLists.parse(line.split("\\s+", 2)[1]).stream().boxed())
            .map(String::valueOf)
            .limit(2)
            .toList();
    Jvm.require(cpus.size() == 2, "needs two CPUs");

    Report report = run("nodes=" + String.join("/", cpus), cpus);

    assertThat(kinds(report, "across")).contains(CROSS_NODE);
    assertThat(lock(report, "within").handovers().local()).isGreaterThanOrEqualTo(100);
    assertThat(kinds(report, "within")).containsExactly(LONG_HOLD);
  }
}
