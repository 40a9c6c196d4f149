package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.report.LockReport;
import io.rmrscope.samples.overhead.work.ManySites;
import java.util.List;
import org.junit.jupiter.api.Test;

class SmallHeapIT extends HostTestBase {
  private static final int HEAP_BYTES = 64 << 20;
  private static final int ENTRY_BYTES = 10_000;

  @Test
  void entriesBeyondATwentiethOfTheHeapOverflowVisiblyAndAreStillCounted() {
    Outcome outcome =
        host.flags("-Xmx" + HEAP_BYTES, "-XX:+UseG1GC")
            .agent("sampled")
            .run(ManySites.class, 1_000, 1_500);

    List<LockReport> sites =
        outcome.report().locks().stream()
            .filter(lock -> lock.key().name().matches(".*\\.Site\\d{4}\\.lock|\\(overflow\\)"))
            .toList();
    assertThat(sites).hasSizeBetween(100, HEAP_BYTES / 20 / ENTRY_BYTES);
    assertThat(sites.stream().mapToLong(lock -> lock.counts().acquisitions()).sum())
        .isCloseTo(outcome.printed(), withinPercentage(10));
    // Only the sites that a sample or a wait fell on have asked for an entry.
    assertThat(outcome.report().agent().dropped().get("entries")).isBetween(1L, 1_000L);
    assertThat(outcome.report().agent().notices()).anyMatch(text -> text.contains("(overflow)"));
  }
}
