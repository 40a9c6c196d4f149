package io.rmrscope.samples.overhead;

import io.rmrscope.samples.Launcher;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One JVM's run with one tool, which may serve on {@code port}, and writes to {@code output} at
 * exit.
 */
record Trial(Arm arm, List<String> toolOptions, int port, Path output) {
  /** The collector and heap are fixed, as the JVM's own choice varies with the machine. */
  List<String> jvmOptions() {
    List<String> options = new ArrayList<>(List.of("-XX:+UseG1GC", "-Xms512m", "-Xmx512m"));
    options.addAll(toolOptions);
    return options;
  }

  Trial with(String jvmOption) {
    List<String> options = new ArrayList<>(toolOptions);
    options.add(jvmOption);
    return new Trial(arm, options, port, output);
  }

  /** Without {@code strict}, under which {@code main} also waits for the agent to listen. */
  Trial lenient() {
    List<String> options =
        toolOptions.stream().map(each -> each.replace("strict=true,", "")).toList();
    return new Trial(arm, options, port, output);
  }

  ProcessBuilder command(Class<?> main, Object... args) {
    return Launcher.java(jvmOptions(), main, args);
  }

  /** Runs {@code main} to its end, and returns the numbers that it printed. */
  double[] run(Class<?> main, Object... args) throws IOException, InterruptedException {
    return numbersIn(Launcher.output(command(main, args)));
  }

  /** Fetches a path from the tool's server, and drops the answer. */
  void fetch(String path) throws IOException {
    URL url = URI.create("http://127.0.0.1:" + port + path).toURL();
    try (InputStream answer = url.openConnection(Proxy.NO_PROXY).getInputStream()) {
      answer.transferTo(OutputStream.nullOutputStream());
    }
  }

  static double[] numbersIn(String printed) {
    return Pattern.compile("\\s+")
        .splitAsStream(printed)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Throws unless the tool was at work, since one that failed to start would look free. */
  void verify() throws IOException {
    if (arm.traces() || arm == Arm.CONTENTION) {
      ReportFile.read(output);
    } else if (arm.isProfiler() && !Files.exists(output)) {
      throw new IOException(arm.label + " wrote no profile");
    }
  }

  /** Throws if the agent ran and did not trace a lock of {@code owner}. */
  void verifyTraced(Class<?> owner) throws IOException {
    if (arm.traces()) {
      ReportFile.read(output).named(owner.getPackageName());
    }
  }
}
