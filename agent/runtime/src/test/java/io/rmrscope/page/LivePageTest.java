package io.rmrscope.page;

import static io.rmrscope.page.Shop.AUDIT;
import static io.rmrscope.page.Shop.CACHE;
import static io.rmrscope.page.Shop.POOL;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.Options;
import io.rmrscope.publish.Outputs;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The page of a running agent, in a real browser. */
class LivePageTest extends InBrowser {
  private volatile CompletableFuture<Report> current;
  private Outputs agent;

  @BeforeEach
  void startAgent() throws IOException {
    serve(Shop.incident());
    agent = Outputs.start(Options.parse("port=" + Jvm.freePort()), () -> current.join());
  }

  @AfterEach
  void stopAgent() {
    if (agent != null) {
      agent.close();
      agent = null;
    }
  }

  private void serve(ReportBuilder report) {
    current = CompletableFuture.completedFuture(report.build());
  }

  private void openLive() {
    browser.open(agent.url());
    awaitText("#detail", CACHE);
  }

  /** The page asks the agent at once when its tab comes back, which spares tests the interval. */
  private void awaitText(String selector, String text) {
    String comeBack = "document.dispatchEvent(new Event('visibilitychange'))";
    browser.await(
        "%s && document.querySelector('%s')?.textContent.includes('%s')"
            .formatted(comeBack, selector, text));
  }

  private void letThePoolOvertake() {
    serve(report().hangs().blindSpots().with(Shop.cache(), Shop.pool(90), Shop.audit()));
    awaitText("#locks", "90 s");
  }

  @Test
  void saysThatItIsLoadingAndThenRefreshesByItself() {
    current = new CompletableFuture<>();
    try {
      browser.open(agent.url());
      assertThat(browser.find("main").getText()).startsWith("Loading");
    } finally {
      current.complete(Shop.incident().build());
    }
    browser.await("document.getElementById('status').textContent === 'Live'");
    assertThat(browser.texts(NAMES)).containsExactly(CACHE, POOL, AUDIT);

    serve(report().with(Shop.cache()));

    browser.await("document.querySelectorAll('" + NAMES + "').length === 1");
    assertThat(browser.requests()).containsOnly(agent.url(), agent.url() + "page.json");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theLockBeingReadStaysWhenAnotherOvertakesIt() {
    openLive();
    String top = "Math.round(document.getElementById('waiters').getBoundingClientRect().top)";
    browser.evaluate("document.getElementById('waiters').scrollIntoView()");
    Object before = browser.evaluate(top);

    letThePoolOvertake();

    assertThat(browser.texts(NAMES)).containsExactly(POOL, CACHE, AUDIT);
    assertThat(browser.texts(CHOSEN)).containsExactly(CACHE);
    assertThat((Long) browser.evaluate(top)).isBetween((Long) before - 1, (Long) before + 1);
  }

  @Test
  void aRefreshKeepsFocusZoomHiddenSeriesAndTooltips() {
    openLive();
    zoomTo("#holders", "com.acme.Cache.put");
    browser.find("#stalls summary").click();
    browser.evaluate(
        chart("#timeline") + ".dispatchAction({type: 'legendUnSelect', name: 'Cache.lock'})");
    browser.evaluate("document.querySelector('#locks tbody tr:nth-child(2) button').focus()");
    browser.hover("#timeline .chart");
    awaitText("#timeline svg", "1 s waited for Orders");

    letThePoolOvertake();

    awaitText("#timeline svg", "9 s waited for Orders");
    assertThat(browser.evaluate("document.activeElement.textContent")).isEqualTo(POOL);
    assertThat(
            browser.evaluate(chart("#timeline") + ".getOption().legend[0].selected['Cache.lock']"))
        .isEqualTo(false);
    assertThat(browser.find("#holders .zoomed").getText()).startsWith("com.acme.Cache.put");
    assertThat(browser.texts("#stalls details[open]")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void withTextSelectedItPausesAndStillNoticesThatTheJvmHasEnded() {
    openLive();
    browser.evaluate("getSelection().selectAllChildren(document.querySelector('#stalls pre'))");
    browser.evaluate("document.getElementById('stalls').scrollIntoView()");
    awaitText("#status", "Paused");
    assertThat(browser.evaluate("document.title")).isEqualTo("Paused · rmrscope");

    stopAgent();

    awaitText("#status", "No answer since");
    assertThat((String) browser.evaluate("document.title")).startsWith("No answer since");
    assertThat(
            browser.evaluate(
                "scrollY > 900 && document.getElementById('status').getBoundingClientRect().top >= 0"))
        .isEqualTo(true);
    assertThat((String) browser.evaluate("getSelection().toString()")).contains("Cache.get:12");
    assertThat(browser.texts(NAMES)).hasSize(3);
  }

  @Test
  void aPausedPageCostsTheJvmNoReport() {
    openLive();
    browser.find("#pause").click();
    serve(report().with(Shop.cache(), Shop.pool(90)));
    browser.await("performance.getEntriesByName(location.origin + '/page.alive').length > 0");
    assertThat(browser.texts("#status")).containsExactly("Paused");
    assertThat(browser.texts(NAMES)).hasSize(3);

    browser.find("#pause").click();

    awaitText("#locks", "90 s");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theFiguresFromBeforeARestartCanStillBeRead() {
    openLive();
    serve(report().ran(1_700_000_060_000L, 1_000).with(Shop.audit()));

    awaitText("#restart", "restarted");
    assertThat(browser.texts(NAMES)).containsExactly(CACHE, POOL, AUDIT);
    assertThat(browser.evaluate("document.title")).isEqualTo("Restarted · rmrscope");

    serve(report().ran(1_700_000_120_000L, 1_000).with(Shop.pool(1)));
    awaitText(
        "#restart", (String) browser.evaluate("new Date(1700000120000).toLocaleTimeString()"));

    browser.find("#restart button").click();
    assertThat(browser.texts(NAMES)).containsExactly(POOL);
    assertThat(browser.texts("#status")).containsExactly("Live");
    browser.find("#restart button").click();
    assertThat(browser.texts(NAMES)).containsExactly(CACHE, POOL, AUDIT);
  }
}
