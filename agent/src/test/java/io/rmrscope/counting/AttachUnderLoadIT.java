package io.rmrscope.counting;

import static io.rmrscope.counting.JdkLocksIT.counts;
import static io.rmrscope.counting.Traced.assertAlways;
import static io.rmrscope.counting.app.Service.BURST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.counting.app.Service;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AttachUnderLoadIT {
  @Test
  void attachAndDetachRepeatedlyWithPassagesInFlight(@TempDir Path dir) throws IOException {
    try (Child service = Jvm.java(dir, Traced.mainOf(List.of(Service.class)))) {
      String pid = String.valueOf(service.awaitOutput("ready").process().pid());
      int port = Jvm.freePort();
      int round = 0;
      for (String mode : List.of("exact", "sampled", "exact")) {
        Path file = dir.resolve(++round + ".json");
        ask(service, "hold " + round, "ok");
        String options = "nodes=thread,mode=" + mode + ",port=" + port + ",report=" + file;
        Jvm.cli(dir, "attach", pid, options).assertSuccess();
        connect(port);
        ask(service, "burst " + round, "ok");
        ask(service, "attached " + round, "agent threads true, woven true");

        Child.Result detached = Jvm.cli(dir, "detach", pid).assertSuccess();
        ask(service, "detached " + round, "agent threads false, woven false");
        assertThatThrownBy(() -> connect(port)).isInstanceOf(ConnectException.class);
        check(new Traced(detached, Traced.read(file)));
      }
      service.send("stop");
      service.await().assertSuccess();
    }
  }

  private static void check(Traced run) {
    assertThat(run.report().agent().tracing()).isTrue();
    assertThat(run.lock("Service.loaded").counts().traced()).isPositive();
    // Its holder took it before the attach, and took it again after.
    if (run.report().mode().equals("exact")) {
      assertThat(run.lock("Service.straddling").counts()).isEqualTo(counts(0, 1, 0));
    } else {
      // To name it, its holder would have had to walk the stack.
      assertThat(run.names()).noneMatch(name -> name.endsWith("straddling"));
    }
    assertThat(run.lock("Service.burst").counts()).isEqualTo(counts(BURST, 0, 0));
    assertThat(run.lock("Service.own").counts()).isEqualTo(counts(BURST, 0, 0));
    assertThat(run.lock("Service.queue/ArrayBlockingQueue.lock").counts().acquisitions())
        .isPositive();
    // Nobody saw it made, so its only taker is taken for its owner.
    assertAlways(run.lock("Service.burst").rmr().dsm(), 0);
    assertThat(run.lock("Service.burst").variables()).hasSize(3).allMatch(Variable::ownerInferred);
  }

  private static void ask(Child service, String line, String answer) {
    service.send(line);
    assertThat(service.awaitOutput(line + ": ").out()).contains(line + ": " + answer);
  }

  private static void connect(int port) throws IOException {
    new Socket(InetAddress.getLoopbackAddress(), port).close();
  }
}
