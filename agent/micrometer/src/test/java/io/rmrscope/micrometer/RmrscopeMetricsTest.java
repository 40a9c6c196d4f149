package io.rmrscope.micrometer;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Against a stand-in for the agent. The Spring Boot sample's test has the real one. */
@Timeout(120)
class RmrscopeMetricsTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private volatile List<Map<String, Object>> agent = List.of();
  private final RmrscopeMetrics binder =
      new RmrscopeMetrics(() -> Objects.requireNonNull(agent), Duration.ofMillis(5));

  private static Map<String, Object> meter(String name, String type, long since, double... values) {
    return new HashMap<>(
        Map.of(
            "name",
            name,
            "type",
            type,
            "description",
            "",
            "tags",
            Map.of("lock", "l"),
            "since",
            since,
            "values",
            values));
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }

  private static boolean hasThread() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals("rmrscope-micrometer"));
  }

  @AfterEach
  void closingRemovesTheMetersAndEndsTheThread() throws InterruptedException {
    binder.close();
    assertThat(registry.getMeters()).isEmpty();
    await(() -> !hasThread());
  }

  @Test
  void bindsNothingWithoutAnAgent() {
    try (RmrscopeMetrics real = new RmrscopeMetrics()) {
      real.bindTo(registry);
      assertThat(registry.getMeters()).isEmpty();
    }
  }

  @Test
  void metersComeAndGoWithTheAgents() throws InterruptedException {
    binder.bindTo(registry);
    agent =
        List.of(meter("a", "counter", 1, 3), meter("b", "gauge", 1, 4), meter("c", "new", 1, 5));
    await(() -> registry.getMeters().size() == 2);
    assertThat(registry.get("a").tag("lock", "l").functionCounter().count()).isEqualTo(3);
    assertThat(registry.get("b").gauge().value()).isEqualTo(4);
    agent = List.of();
    await(() -> registry.getMeters().isEmpty());
  }

  @Test
  void aCounterThatStartsAgainIsANewMeterAndSoNeverFalls() throws InterruptedException {
    agent = List.of(meter("a", "counter", 1, 100));
    binder.bindTo(registry);
    FunctionCounter old = registry.get("a").functionCounter();
    agent = List.of(meter("a", "counter", 2, 7));
    assertThat(old.count()).isEqualTo(100);
    await(() -> registry.find("a").functionCounters().stream().anyMatch(c -> c.count() == 7));
  }

  @Test
  void aHistogramOfTimesIsATimerAndItsBuckets() {
    Map<String, Object> waits = meter("wait", "histogram", 1, 2, 5, 6, 1.5);
    waits.putAll(Map.of("unit", "seconds", "bounds", List.of(0.1, 1.0)));
    agent = List.of(waits);
    binder.bindTo(registry);
    FunctionTimer timer = registry.get("wait").functionTimer();
    assertThat(timer.count()).isEqualTo(6);
    assertThat(timer.totalTime(SECONDS)).isEqualTo(1.5);
    assertThat(List.of("0.1", "1.0", "+Inf"))
        .map(le -> registry.get("wait.histogram").tag("le", le).functionCounter().count())
        .containsExactly(2.0, 5.0, 6.0);
  }

  @Test
  void aScrapeIsFreshAndSurvivesAFailingAgent() throws InterruptedException {
    agent = List.of(meter("a", "counter", 1, 1));
    binder.bindTo(registry);
    FunctionCounter counter = registry.get("a").functionCounter();
    agent = List.of(meter("a", "counter", 1, 2));
    assertThat(counter.count()).isEqualTo(2);
    agent = null;
    Thread.sleep(300);
    assertThat(counter.count()).isEqualTo(2);
    agent = List.of();
    await(() -> registry.getMeters().isEmpty());
  }

  @Test
  void aScrapeThatFindsOtherMetersBringsTheUpdateForward() throws InterruptedException {
    agent = List.of(meter("a", "gauge", 1, 1));
    try (RmrscopeMetrics slow = new RmrscopeMetrics(() -> agent, Duration.ofHours(1))) {
      slow.bindTo(registry);
      agent = List.of(meter("b", "gauge", 1, 2));
      assertThat(registry.get("a").gauge().value()).isOne();
      await(() -> registry.find("b").gauge() != null);
    }
  }

  @Test
  void theThreadEndsWithTheLastRegistry() throws InterruptedException {
    binder.bindTo(registry);
    assertThat(hasThread()).isTrue();
    registry.close();
    await(() -> !hasThread());
  }
}
