package io.rmrscope.samples.overhead;

import io.rmrscope.samples.Launcher;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One JVM's run with one tool, which writes to {@code output} at exit. */
record Trial(Arm arm, List<String> toolOptions, Path output) {
  /** The collector and heap are fixed, as the JVM's own choice varies with the machine. */
  List<String> jvmOptions() {
    List<String> options = new ArrayList<>(List.of("-XX:+UseG1GC", "-Xms512m", "-Xmx512m"));
    options.addAll(toolOptions);
    return options;
  }

  Trial with(String jvmOption) {
    List<String> options = new ArrayList<>(toolOptions);
    options.add(jvmOption);
    return new Trial(arm, options, output);
  }

  ProcessBuilder command(Class<?> main, Object... args) {
    return Launcher.java(jvmOptions(), main, args);
  }

  /** Runs {@code main} to its end, and returns the numbers that it printed. */
  double[] run(Class<?> main, Object... args) throws IOException, InterruptedException {
    String printed = Launcher.output(command(main, args));
    return Pattern.compile("\\s+")
        .splitAsStream(printed)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Throws unless the tool was at work, since one that failed to start would look free. */
  void verify() throws IOException {
    if (arm == Arm.SAMPLED || arm == Arm.EXACT) {
      ReportFile.read(output);
    } else if (arm.isProfiler() && !Files.exists(output)) {
      throw new IOException(arm.label + " wrote no profile");
    }
  }

  /** Throws if the agent ran and did not trace a lock of {@code owner}. */
  void verifyTraced(Class<?> owner) throws IOException {
    if (arm == Arm.SAMPLED || arm == Arm.EXACT) {
      ReportFile.read(output).named(owner.getPackageName());
    }
  }
}
