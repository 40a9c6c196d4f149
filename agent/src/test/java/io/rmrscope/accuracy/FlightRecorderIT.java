package io.rmrscope.accuracy;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.accuracy.app.LockKind;
import io.rmrscope.accuracy.app.LongWaits;
import io.rmrscope.report.LockReport.Contention;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where waits are all parking, the agent and the JDK's flight recorder time the same thing. */
class FlightRecorderIT {
  private static Watched run;
  private static Map<String, Long> parkedNanos;

  @BeforeAll
  static void run(@TempDir Path dir) throws IOException {
    run = Watched.run(dir, LongWaits.class, List.of("parks.jfr"));
    parkedNanos =
        RecordingFile.readAllEvents(dir.resolve("parks.jfr")).stream()
            .filter(event -> event.getEventType().getName().equals("jdk.ThreadPark"))
            .collect(
                groupingBy(
                    event -> event.getThread().getJavaName(),
                    summingLong(event -> event.getDuration().toNanos())));
  }

  @ParameterizedTest(name = "{0}, shared: {1}")
  @CsvSource({
    "UNFAIR, false",
    "FAIR, false",
    "READ_WRITE, false",
    "READ_WRITE, true",
    "STAMPED, false",
    "STAMPED, true",
    "LIBRARY, false",
    "WRAPPER, false"
  })
  void timeWaitedIsWithinATenthOfTheTimeParked(LockKind kind, boolean shared) {
    Contention reported = run.entry(kind.entryName(), shared).contention();
    Long parked = parkedNanos.get(LongWaits.group(kind.entryName(), shared));

    assertThat(parked).as("time parked").isPositive();
    assertThat(reported).as("time waited").isNotNull();
    assertThat(reported.estimated()).as("estimated").isFalse();
    assertThat(reported.waitedNanos()).isCloseTo(parked, withinPercentage(10));
  }
}
