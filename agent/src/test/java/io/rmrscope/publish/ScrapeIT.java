package io.rmrscope.publish;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.served.Busy;
import com.acme.served.ManyLocks;
import com.acme.served.SteppingClock;
import io.rmrscope.metrics.Scrape;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a scrape of the shipped jar shows under load, at the cap and with odd values. */
class ScrapeIT {
  private static final String ACQUISITIONS = "rmrscope_lock_acquisitions_total";
  private static final String WAITS = "rmrscope_lock_wait_seconds_bucket";

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"exact", "sampled"})
  void atTheCapAndUnderLoadNothingFallsAndTheLocksKeepMoving(String mode) throws IOException {
    // The idle client must not scrape: a series that only its reply showed would be missing below.
    try (Served app = Served.start(dir, Busy.class, "maxSeries=600,mode=" + mode);
        Socket unread = RawHttp.send(app.port(), RawHttp.request("/report.json"))) {
      Map<String, Double> lastSeen = new HashMap<>();
      int rises = 0;
      for (int i = 0; i < 100_000 && rises < (mode.equals("exact") ? 15 : 3); i++) {
        Scrape before = new Scrape(Map.copyOf(lastSeen));
        Scrape scrape = app.scrape();
        assertThat(scrape.samples()).hasSizeLessThanOrEqualTo(600);
        scrape.assertNoneFellSince(before);
        lastSeen.putAll(scrape.samples());
        rises += total(new Scrape(lastSeen)) > total(before) ? 1 : 0;
      }
      app.runTo("times");
      lastSeen.putAll(app.scrape().samples());
      Scrape all = new Scrape(lastSeen);
      assertThat(all.value(ACQUISITIONS, "lock=(other)")).isPositive();
      assertThat(all.value("rmrscope_agent_overflow_locks")).isGreaterThanOrEqualTo(3);
      assertThat(all.value("rmrscope_agent_errors_total")).isZero();
      assertThat(unread.getInputStream().read()).isEqualTo('H');
      Child.Result result = app.finish();
      assertThat(result.err()).doesNotContain("WARN", "Exception");
      if (mode.equals("exact")) {
        // The JDK's own few locks may be in the overflow too.
        double taken = Double.parseDouble(result.out().replaceAll("\\D", ""));
        assertThat(total(all)).isBetween(taken, taken + 1000);
      }
    }
  }

  private static double total(Scrape scrape) {
    return Arrays.stream(scrape.values(ACQUISITIONS)).sum();
  }

  @Test
  void aHundredThousandLocksShareSeriesAndShortWaitsStayApartFromLongOnes() throws IOException {
    try (Served app = Served.start(dir, ManyLocks.class, "mode=exact")) {
      Scrape scrape = app.scrape();
      String quick = "lock=com.acme.served.ManyLocks$Row.lock";
      String slow = "lock=com.acme.served.ManyLocks.slow";
      assertThat(scrape.samples()).hasSizeLessThanOrEqualTo(6250);
      assertThat(scrape.value(ACQUISITIONS, quick)).isEqualTo(100_000);
      assertThat(scrape.value(WAITS, quick, "le=1.0E-4")).isPositive();
      assertThat(scrape.value(WAITS, slow, "le=1.0E-4")).isZero();
      assertThat(scrape.value(WAITS, slow, "le=+Inf")).isEqualTo(100);
    }
  }

  @Test
  void aTwoHourHoldAndAClockThatStepsBackHarmNeitherTheLockNorTheScrape() throws IOException {
    Files.writeString(dir.resolve("offset"), "+0");
    // The wrapper finds the library. Without its FAKETIME variable, the library reads the file.
    List<String> command = new ArrayList<>(List.of(Jvm.program("faketime").toString(), "-m", "-f"));
    command.addAll(List.of("+0", "env", "-u", "FAKETIME", Jvm.JAVA.toString()));
    command.addAll(Served.arguments(SteppingClock.class, "mode=exact,port=0"));
    Map<String, String> environment =
        Map.of("FAKETIME_TIMESTAMP_FILE", "offset", "FAKETIME_NO_CACHE", "1");
    try (Served app = Served.of(new Child(dir, command, environment))) {
      String lock = "lock=com.acme.served.SteppingClock.lock";
      app.runTo("forward");
      Scrape first = app.scrape();
      assertThat(first.values("rmrscope_lock_hold_seconds_bucket", lock)).endsWith(0, 1);
      assertThat(first.value("rmrscope_lock_hold_seconds_sum", lock)).isGreaterThan(3500);
      app.runTo("back");
      Scrape second = app.scrape();
      second.assertNoneFellSince(first);
      assertThat(second.value("rmrscope_lock_hold_seconds_count", lock)).isEqualTo(2);
      assertThat(second.value("rmrscope_agent_errors_total")).isZero();
      assertThat(app.child().err()).doesNotContain("Exception");
    }
  }
}
