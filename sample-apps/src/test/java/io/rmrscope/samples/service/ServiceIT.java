package io.rmrscope.samples.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.samples.ReportFile;
import io.rmrscope.samples.SamplesJar;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceIT {
  @TempDir Path dir;

  @Test
  void theAgentCountsOnePassageForEachView() throws IOException {
    List<String> agent = List.of(Jvm.javaagent("mode=exact,port=off,report=report.json"));

    String out = SamplesJar.run(dir, agent, "service", "--seconds", "1").assertSuccess().out();

    assertThat(out).containsPattern("Listening on http://127.0.0.1:[1-9]\\d+/");
    Matcher views = Pattern.compile("\\((\\d+) views\\).*Every answer was right").matcher(out);
    assertThat(views.find()).as(out).isTrue();
    ReportFile report = ReportFile.read(dir.resolve("report.json"));
    assertThat(report.named(Trending.class.getName() + ".lock").get("acquisitions").asLong())
        .as("the views, and the audit")
        .isEqualTo(Long.parseLong(views.group(1)) + 1);
    for (String library :
        List.of("org.eclipse.jetty.", "org.h2.", Routes.class.getName() + ".products/")) {
      assertThat(report.named(library).get("unresolved").asLong()).isZero();
    }
  }

  @Test
  void aPortInUseAndABadNumberAreNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());
      Child.Result inUse = SamplesJar.run(dir, List.of(), "service", "--port", port);
      assertThat(inUse.exit()).isEqualTo(1);
      assertThat(inUse.err()).contains("Failed to bind", port);
    }
    Child.Result bad = SamplesJar.run(dir, List.of(), "service", "--seconds", "0");
    assertThat(bad.exit()).isEqualTo(2);
    assertThat(bad.err()).contains("--seconds must be from 1");
  }
}
