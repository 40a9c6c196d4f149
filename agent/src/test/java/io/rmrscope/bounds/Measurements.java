package io.rmrscope.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.bounds.Claim.Range;
import io.rmrscope.locks.Locks;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;

/**
 * The agent's report of the {@link Experiments}. A site is the name of a field of {@link Sites}.
 */
record Measurements(Report report) {
  static Measurements take(Path dir, Class<?> experiments) {
    Path file = dir.resolve("bounds.json");
    List<String> args =
        List.of(
            Jvm.javaagent("mode=exact,nodes=thread,port=off,report=" + file),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Jvm.classPathOf(experiments, Locks.class),
            experiments.getName());
    try (Child child = Jvm.java(dir, args)) {
      child.await().assertSuccess();
    }
    return new Measurements(ReportJson.read(file));
  }

  List<LockReport> entries() {
    return report.locks().stream().filter(lock -> lock.key().algorithm() != null).toList();
  }

  LockReport entry(String site, String algorithm) {
    String name = Sites.class.getName() + "." + site;
    List<LockReport> found =
        entries().stream()
            .filter(lock -> lock.key().name().equals(name))
            .filter(lock -> lock.key().algorithm().equals(algorithm))
            .toList();
    assertThat(found.size()).as("entries for %s of %s", name, algorithm).isOne();
    return found.get(0);
  }

  /**
   * Above 2,047 a histogram keeps three digits, and both ends are rounded down. Where they then
   * meet, the variables' totals give the last digit.
   */
  Range dsm(String site, String algorithm) {
    LockReport lock = entry(site, algorithm);
    Histogram dsm = lock.rmr().dsm();
    long max = dsm.toLibrary().lowestEquivalentValue(dsm.getMaxValue());
    if (max <= 2_047 || max != dsm.getMinValue()) {
      return new Range(dsm.getMinValue(), max);
    }
    long total = lock.variables().stream().mapToLong(variable -> variable.remote(Model.DSM)).sum();
    long passages = dsm.getTotalCount();
    return new Range(total / passages, (total + passages - 1) / passages);
  }

  long mostCc(String site, String algorithm) {
    return entry(site, algorithm).rmr().cc().getMaxValue();
  }
}
