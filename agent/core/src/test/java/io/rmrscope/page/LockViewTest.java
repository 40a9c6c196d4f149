package io.rmrscope.page;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Share;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class LockViewTest {
  private static List<LockView> views(LockBuilder... locks) {
    return ReportView.of(report().sampled().with(locks).build()).locks();
  }

  @Test
  void theChartsLongestWaitIsTheFindings() {
    LockView view =
        views(
                lock("a.B.lock")
                    .passages(100, 7, 0, 41_000_000, 20_000_000)
                    .waited(4_195_000_000L, 101)
                    .waiting(1, 95_000_000))
            .get(0);

    assertThat(view.findings()).anyMatch(note -> note.evidence().contains("longest 95 ms"));
    assertThat(view.waitNanos().points())
        .last()
        .isEqualTo(new Curve.Point("max", 95_000_000, true));
  }

  @Test
  void aPrefixStopsWhereItWouldHideADifference() {
    assertThat(
            views(
                lock("a.east.x.Cache.lock"),
                lock("a.eastern.x.Cache.lock"),
                lock("a.east.x.Other.lock"),
                lock("b.Pool.lock"),
                lock("c.Pool.lock"),
                lock("class loading")))
        .map(view -> view.key().name().substring(view.prefix().length()))
        .containsExactlyInAnyOrder(
            "east.x.Cache.lock",
            "eastern.x.Cache.lock",
            "Other.lock",
            "b.Pool.lock",
            "c.Pool.lock",
            "class loading");
  }

  @Test
  void aShareWithNoFramesIsUnknown() {
    LockView view = views(lock("a.B.lock").waited(5, 1).heldBy(Share.of(5, "t", List.of()))).get(0);
    assertThat(view.blame().holders()).map(BlameView.ShareView::kind).containsExactly("unknown");
  }
}
