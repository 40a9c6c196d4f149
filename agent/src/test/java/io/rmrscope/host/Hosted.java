package io.rmrscope.host;

import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A program that has run to its end under the shipped agent, and its last report. */
record Hosted(Child.Result result, Report report) {
  static Hosted run(Path dir, Class<?> main, String options, String... jvmFlags) {
    Child.Result result = start(dir, main, options, jvmFlags).await().assertSuccess();
    return new Hosted(result, ReportJson.read(dir.resolve("r.json")));
  }

  static Child start(Path dir, Class<?> main, String options, String... jvmFlags) {
    List<String> arguments = new ArrayList<>(List.of(jvmFlags));
    arguments.add(Jvm.javaagent("report=r.json," + options));
    arguments.addAll(List.of("-cp", Jvm.classPathOf(main), main.getName()));
    return Jvm.java(dir, arguments);
  }

  /** Zero if there is no such entry. */
  long acquisitions(String name) {
    return report.locks().stream()
        .filter(lock -> lock.key().name().equals(name))
        .mapToLong(lock -> lock.counts().acquisitions())
        .sum();
  }
}
