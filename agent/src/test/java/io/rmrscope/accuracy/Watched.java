package io.rmrscope.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.locks.Locks;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The report of a program that has run under the shipped agent. */
record Watched(Report report) {
  /** With default options, except that nothing is served. */
  static Watched run(Path dir, Class<?> main, List<String> args) {
    return run(dir, "port=off", main, args);
  }

  static Watched run(Path dir, String options, Class<?> main, List<String> args) {
    List<String> command = new ArrayList<>();
    command.add(Jvm.javaagent("report=report.json," + options));
    command.addAll(List.of("-cp", Jvm.classPathOf(main, Locks.class, Histogram.class)));
    command.add(main.getName());
    command.addAll(args);
    Jvm.java(dir, command).await().assertSuccess();
    return new Watched(ReportJson.read(dir.resolve("report.json")));
  }

  List<LockReport> entries(String name, boolean shared) {
    return report.locks().stream()
        .filter(lock -> lock.key().name().equals(name) && lock.key().shared() == shared)
        .toList();
  }

  LockReport entry(String name, boolean shared) {
    List<LockReport> found = entries(name, shared);
    assertThat(found)
        .as("%s among %s", name, report.locks().stream().map(LockReport::key).toList())
        .hasSize(1);
    return found.get(0);
  }
}
