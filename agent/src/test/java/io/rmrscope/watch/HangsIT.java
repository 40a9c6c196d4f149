package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.incidents.Crew;
import com.acme.incidents.Hangs;
import com.acme.incidents.PinnedCarriers;
import io.rmrscope.publish.Served;
import io.rmrscope.report.Hang;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HangsIT {
  private static final String PREFIX = Hangs.class.getName() + ".";

  /** Each hang as its kind and its locks' fields. The timed cycle is no deadlock. */
  private static final List<String> FOUND_AT_ANY_TIME =
      List.of(
          "deadlock appender stream",
          "deadlock left right",
          "deadlock inner outer",
          "deadlock upgraded",
          "abandoned forgotten",
          "stuck behindHeld held",
          "stuck refusing",
          "stuck leaked",
          "stuck timedFirst timedSecond");

  @TempDir Path dir;

  @Test
  void everyKindIsFoundAndServedWhileItLasts() throws Exception {
    launched(List.of());
  }

  @Test
  void soItIsOnVirtualThreads() throws Exception {
    Incident.needsVirtualThreads();
    launched(Incident.VIRTUAL);
  }

  private void launched(List<String> flags) throws Exception {
    try (Served app = Served.start(dir, Hangs.class, "", flags.toArray(String[]::new))) {
      Incident run = check(app.port(), "deadlock reentered");
      assertThat(roles(hangOf(run, "leaked"))).containsExactly("leaky holder");
      assertThat(app.scrape().value("rmrscope_hangs", "kind=deadlock")).isEqualTo(5);
      assertThat(app.scrape().value("rmrscope_hangs", "kind=abandoned")).isEqualTo(1);
      app.finish();
    }
  }

  /** A {@code StampedLock} keeps no owner, and its making and its holder came before the agent. */
  @Test
  void anAttachFindsTheHangsThatWereThere() throws Exception {
    try (Child app = Incident.start(dir, List.of(), Hangs.class)) {
      int port = Jvm.freePort();
      String pid = String.valueOf(app.awaitOutput("ready").process().pid());
      Jvm.cli(dir, "attach", pid, "port=" + port).assertSuccess();
      Incident run = check(port, "stuck reentered");
      assertThat(run.report().blindSpots()).anyMatch(spot -> spot.contains("before the attach"));
    }
  }

  @Test
  void aLockThatWaitsForACarrierIsStuck() throws Exception {
    int jdk = Runtime.version().feature();
    assumeTrue(jdk >= 21 && jdk < 24, "monitors pin carriers on JDK 21 to 23");
    String[] flags = {"-D" + Crew.VIRTUAL + "=true", "-Djdk.virtualThreadScheduler.parallelism=2"};
    try (Served app = Served.start(dir, PinnedCarriers.class, "", flags)) {
      List<Hang> hangs =
          Incident.awaitHangs(dir, app.port(), all -> !all.isEmpty()).report().hangs();
      assertThat(hangs).hasSize(1);
      assertThat(hangs.get(0).kind()).isEqualTo(Hang.Kind.STUCK);
      assertThat(hangs.get(0).threads())
          .allMatch(thread -> thread.virtual() && !thread.stack().isEmpty())
          .extracting(thread -> thread.name() + " " + thread.state())
          .containsExactlyInAnyOrder(
              "unmounted-0 RUNNABLE", "pinned-0 WAITING", "pinned-1 WAITING");
    }
  }

  private Incident check(int port, String stamped) throws Exception {
    List<String> expected = new ArrayList<>(FOUND_AT_ANY_TIME);
    expected.add(stamped);
    Incident run = Incident.awaitHangs(dir, port, hangs -> inWords(hangs).containsAll(expected));
    assertThat(inWords(run.report().hangs())).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(run.names()).noneMatch(name -> name.equals(PREFIX + "work"));

    Hang mixed = hangOf(run, "appender");
    assertThat(roles(mixed))
        .contains("logger holder", "printer holder", "request-0 waiter")
        .hasSize(2 + Hangs.BYSTANDERS);
    assertThat(mixed.waitingThreads()).isEqualTo(2 + Hangs.BYSTANDERS);
    Hang.HungThread logger = mixed.threads().get(0);
    assertThat(logger.holds()).containsExactly(PREFIX + "appender");
    assertThat(logger.waitsFor()).isEqualTo(PREFIX + "stream");
    assertThat(logger.stack().get(0)).startsWith(PREFIX + "log:");
    assertThat(run.lock("appender").contention().waitingThreads()).isEqualTo(1 + Hangs.BYSTANDERS);

    assertThat(roles(hangOf(run, "upgraded")))
        .startsWith("miss holder")
        .hasSize(1 + Hangs.BYSTANDERS);
    assertThat(roles(hangOf(run, "forgotten"))).containsExactly("careless holder", "heir-0 waiter");
    assertThat(hangOf(run, "forgotten").threads().get(0).state()).isEqualTo("TERMINATED");

    Hang chain = hangOf(run, "held");
    assertThat(chain.locks()).containsExactly(PREFIX + "held", PREFIX + "behindHeld");
    assertThat(roles(chain))
        .containsExactly("reading-a-socket holder", "middle holder", "last-0 waiter");
    assertThat(chain.threads().get(0).stack()).anyMatch(frame -> frame.contains("holdForever"));
    return run;
  }

  private static List<String> inWords(List<Hang> hangs) {
    return hangs.stream()
        .map(
            hang ->
                hang.locks().stream()
                    .map(name -> name.replace(PREFIX, ""))
                    .sorted()
                    .collect(Collectors.joining(" ", hang.kind().id() + " ", "")))
        .toList();
  }

  private static Hang hangOf(Incident run, String field) {
    return run.report().hangs().stream()
        .filter(hang -> hang.locks().contains(PREFIX + field))
        .findAny()
        .orElseThrow();
  }

  private static List<String> roles(Hang hang) {
    return hang.threads().stream().map(thread -> thread.name() + " " + thread.role()).toList();
  }
}
