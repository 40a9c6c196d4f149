package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.locks.Mutex;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A program's run under the shipped jar, with every class verified, and its report. */
record Traced(Child.Result result, Report report) {
  static Traced run(Path dir, String options, Class<?> main, String... jvmOptions) {
    return run(dir, options, List.of(jvmOptions), List.of(main));
  }

  /** The first of {@code classes} is the main class. */
  static Traced run(Path dir, String options, List<String> jvmOptions, List<Class<?>> classes) {
    Path file = dir.resolve("report.json");
    List<String> command = new ArrayList<>(jvmOptions);
    command.add("-XX:+UnlockDiagnosticVMOptions");
    command.add("-XX:+BytecodeVerificationLocal");
    command.add(Jvm.javaagent("port=off,nodes=thread,report=" + file + "," + options));
    command.addAll(mainOf(classes));
    return new Traced(Jvm.java(dir, command).await().assertSuccess(), read(file));
  }

  static List<String> mainOf(List<Class<?>> classes) {
    List<Class<?>> path = new ArrayList<>(classes);
    path.add(Mutex.class);
    return List.of("-cp", Jvm.classPathOf(path.toArray(Class<?>[]::new)), classes.get(0).getName());
  }

  static Report read(Path file) {
    try {
      return ReportJson.read(file);
    } catch (BadReportException e) {
      throw new AssertionError(e);
    }
  }

  List<String> names() {
    return report.locks().stream().map(lock -> lock.key().name()).toList();
  }

  /** The one exclusive entry whose name ends so. */
  LockReport lock(String ending) {
    return lock(ending, "exclusive");
  }

  LockReport lock(String ending, String access) {
    List<LockReport> found =
        report.locks().stream()
            .filter(
                lock -> lock.key().name().endsWith(ending) && lock.key().access().equals(access))
            .toList();
    assertThat(found).as("%s entries *%s among %s", access, ending, names()).hasSize(1);
    return found.get(0);
  }

  /** Each variable as {@code name reads/writes}. */
  static List<String> accesses(LockReport lock) {
    return lock.variables().stream()
        .map(v -> v.name() + " " + v.reads() + "/" + v.writes())
        .toList();
  }

  static void assertAlways(Histogram histogram, long value) {
    assertThat(histogram.getTotalCount()).isPositive();
    assertThat(histogram.getMinValue()).as("least").isEqualTo(value);
    assertThat(histogram.getMaxValue()).as("most").isEqualTo(value);
  }
}
