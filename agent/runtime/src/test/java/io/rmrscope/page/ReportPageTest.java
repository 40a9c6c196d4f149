package io.rmrscope.page;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.Options;
import io.rmrscope.publish.Outputs;
import io.rmrscope.report.Examples;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in a real browser. */
class ReportPageTest {
  private static final String NAMES = "#locks tbody button";
  private static final String SPIN = "com.acme.orders.OrderBook.lock";
  private static final String QUIET = "com.acme.Audit.lock";
  private static final String MONITOR = "com.acme.Legacy";

  private static Browser browser;

  @TempDir Path dir;

  @BeforeEach
  void startBrowserOnce() {
    if (browser == null) {
      browser = new Browser();
    }
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private static LockBuilder spinning(String name, String variable) {
    return lock(name)
        .algorithm("tas")
        .threads(2)
        .passages(9_000, 3, 2, 200, 300)
        .passages(1_000, 500, 400, 2_000_000, 900)
        .variable("Sync.owner", 0, 10_000, 10_000, 8_000)
        .variable(variable, 0, 517_000, 517_000, 410_000);
  }

  private static ReportBuilder service() {
    return report()
        .cpus(8)
        .nodes("numa", 2, null)
        .with(
            lock(QUIET).passages(200_000, 7, 0, 40, 60),
            lock(MONITOR).monitor().waits(20_000_000, 30),
            spinning(SPIN, "Sync.state")
                .handovers("0", "0", 100)
                .handovers("0", "1", 500)
                .handovers("1", "0", 400)
                .stall(2_000_000, "http-7", "com.acme.orders.OrderBook.add(OrderBook.java:41)"));
  }

  private String open(ReportBuilder report) throws IOException {
    Path file = Files.writeString(dir.resolve("page.html"), ReportPage.html(report.build()));
    browser.open(file.toUri().toString());
    return file.toUri().toString();
  }

  private static void sortBy(int column) {
    browser.find("#locks th:nth-child(" + column + ") button").click();
  }

  @Test
  void opensOnTheWorstLockAndAsksForNothingElse() throws IOException {
    String url = open(service());

    assertThat(browser.find("#verdict").getText()).contains("2 of 3 locks need a look", SPIN);
    assertThat(browser.texts(NAMES)).containsExactly(SPIN, MONITOR, QUIET);
    assertThat(browser.texts("#detail code")).contains("swap=com.acme.orders.OrderBook:mcs");
    assertThat(browser.texts("#variables tbody tr:first-child td"))
        .containsExactly("Sync.state", "51.7", "41", "0", "51.7");
    assertThat(browser.texts("#traffic .heat")).containsExactly("100", "500", "400", "·");
    assertThat(browser.find("#traffic").getText()).contains("90% of 1k hand-overs");
    assertThat(browser.find("#stalls").getText()).contains("2 ms on http-7", "OrderBook.java:41");
    assertThat(browser.texts("#times svg text")).contains("wait", "hold", "1 ms");
    assertThat(browser.texts("#rmr svg text")).contains("dsm", "cc");
    String dsm = "echarts.getInstanceByDom(document.querySelector('#rmr .chart')).getOption()";
    assertThat(browser.evaluate(dsm + ".series[0].data.join()")).isEqualTo(",,,0.9,,,,,,,,,,0.1");
    assertThat(browser.requests()).containsExactly(url);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void sortsByValueWithTheUnavailableLast() throws IOException {
    open(service());
    sortBy(1);
    assertThat(browser.texts(NAMES)).containsExactly(QUIET, MONITOR, SPIN);
    sortBy(5);
    assertThat(browser.texts("#locks td:nth-child(5)")).containsExactly("200k", "10k", "30");
    sortBy(9);
    assertThat(browser.texts("#locks td:nth-child(9)")).containsExactly("52.7", "7", "n/a");
    sortBy(9);
    assertThat(browser.texts("#locks td:nth-child(9)")).containsExactly("7", "52.7", "n/a");
  }

  @Test
  void showsWhoWaitsAndMarksWhatIsNotCertain() throws IOException {
    open(Examples.measured());
    assertThat(browser.texts(NAMES)).containsExactly("a.Stuck.lock", "a.Thin.lock", "a.Sync");
    assertThat(browser.texts("#locks td:nth-child(3)")).containsExactly("21 s", "4 s", "~1 s");
    assertThat(browser.texts("#locks td:nth-child(4)")).containsExactly("7", "0", "n/a");
    assertThat(browser.texts("#locks td:nth-child(7)")).containsExactly("n/a", "90 ns?", "n/a");
    assertThat(browser.find("#detail").getText()).contains("7 waiting now, the longest for 3 s");
    browser.find("#locks tbody tr:nth-child(2) button").click();
    assertThat(browser.find("#times").getText()).contains("Too few acquisitions were traced");
    assertThat(browser.find("body").getText()).doesNotContain("NaN", "null", "undefined");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void filtersAndSelects() throws IOException {
    open(service());
    browser.find("#filter").sendKeys("ACME contended");
    assertThat(browser.texts(NAMES)).containsExactly(MONITOR);
    browser.find(NAMES).sendKeys(Keys.ENTER);
    assertThat(browser.texts("#detail > h2")).containsExactly(MONITOR);
    assertThat(browser.find("#rmr").getText()).contains("Unavailable");
    browser.find("#filter").sendKeys("(");
    assertThat(browser.find("#locks").getText()).contains("0 of 3", "No lock matches");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void namesStayText() throws IOException {
    String name = "=\"'</script><!--<script><img src=x onerror=alert(1)>&amp;%s\n\u2028锁 Замок";
    String url =
        open(
            report()
                .arm(name)
                .notice(name)
                .dropped(name, 1)
                .with(
                    spinning(name, name)
                        .type(name)
                        .algorithm(name)
                        .handovers(name, "__proto__", 5)
                        .stall(2_000_000, name, name)));

    for (String place :
        List.of(
            "#run",
            "#verdict",
            "#notices .alarm",
            "#notices details",
            NAMES,
            "#detail > h2",
            ".findings h3",
            "#variables",
            "#traffic",
            "#stalls summary",
            "#stalls pre")) {
      assertThat(browser.texts(place).get(0)).as(place).contains(name);
    }
    assertThat(browser.texts("img")).isEmpty();
    assertThat(browser.requests()).containsExactly(url);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void fitsAPhoneAndFollowsTheColourScheme() throws IOException {
    open(
        service()
            .with(spinning("x".repeat(300), "y".repeat(300)).handovers("z".repeat(99), "1", 1)));
    String label = "document.querySelector('#times svg text').getAttribute('fill')";
    Object light = browser.evaluate(label);

    browser.emulate(360, "dark");

    browser.await(label + " !== '" + light + "'");
    browser.await("document.querySelector('#times svg').clientWidth < 360");
    for (int row = 1; row <= 4; row++) {
      browser.find("#locks tbody tr:nth-child(" + row + ") button").sendKeys(Keys.ENTER);
      assertThat((Long) browser.evaluate("document.documentElement.scrollWidth"))
          .isLessThanOrEqualTo(360);
    }
  }

  @Test
  void saysWhenThereIsNothingToShow() throws IOException {
    open(report().faulted());
    assertThat(browser.find("main").getText()).contains("No lock has been seen", "tracing off");
    open(report().sampled().with(lock(QUIET).acquisitions(500)));
    assertThat(browser.find("main").getText())
        .contains("too few samples", "Nothing was traced")
        .doesNotContain("NaN", "null", "undefined");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theLivePageFollowsTheAgentAndKeepsTheReadersPlace() throws Exception {
    AtomicReference<Report> current = new AtomicReference<>(service().build());
    try (Outputs agent = Outputs.start(Options.parse("port=" + Jvm.freePort()), current::get)) {
      String url = agent.url();
      browser.open(url);
      browser.await("document.querySelectorAll('" + NAMES + "').length === 3");
      sortBy(1);
      browser.find(NAMES).click();

      current.set(service().with(lock("com.acme.New.lock").passages(1, 7, 0, 40, 60)).build());

      browser.await("document.querySelectorAll('" + NAMES + "').length === 4");
      assertThat(browser.texts(NAMES)).containsExactly(QUIET, MONITOR, "com.acme.New.lock", SPIN);
      assertThat(browser.texts("#detail > h2")).containsExactly(QUIET);
      assertThat(browser.requests()).containsOnly(url, url + "page.json");
      assertThat(browser.errors()).isEmpty();
    }
    browser.await("document.getElementById('status').textContent.includes('No answer')");
    assertThat(browser.texts(NAMES)).hasSize(4);
  }
}
