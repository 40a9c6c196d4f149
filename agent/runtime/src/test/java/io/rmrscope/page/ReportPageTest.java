package io.rmrscope.page;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Examples;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The table, the summary and a lock's figures, in a real browser. */
class ReportPageTest extends InBrowser {
  private static final String SPIN = "com.acme.orders.OrderBook.lock";
  private static final String QUIET = "com.acme.Audit.lock";
  private static final String MONITOR = "com.acme.Legacy";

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
    String dsm = chart("#rmr") + ".getOption()";
    assertThat(browser.evaluate(dsm + ".series[0].data.join()")).isEqualTo(",,,0.9,,,,,,,,,,0.1");
    assertThat(browser.requests()).containsExactly(url);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void sortsByValueWithTheUnavailableLast() throws IOException {
    open(service());
    assertThat(browser.texts("#locks th"))
        .startsWith("Lock", "Waited", "Culprit")
        .noneMatch(title -> title.contains("RMR"));
    browser.find("#columns").click();
    sortBy("lock");
    assertThat(browser.texts(NAMES)).containsExactly(QUIET, MONITOR, SPIN);
    sortBy("acquired");
    assertThat(column("acquired")).containsExactly("200k", "10k", "≥30");
    sortBy("dsm");
    assertThat(column("dsm")).containsExactly("52.7", "7", "n/a");
    sortBy("dsm");
    assertThat(column("dsm")).containsExactly("7", "52.7", "n/a");
  }

  @Test
  void showsWhoWaitsAndMarksWhatIsNotCertain() throws IOException {
    open(Examples.measured());
    browser.find("#columns").click();
    assertThat(browser.texts(NAMES)).containsExactly("a.Stuck.lock", "a.Thin.lock", "a.Sync");
    assertThat(column("waited")).containsExactly("21 s", "4 s", "~1 s");
    assertThat(column("now")).containsExactly("7", "0", "n/a");
    assertThat(column("hold")).containsExactly("n/a", "90 ns?", "n/a");
    assertThat(browser.find("#detail").getText()).contains("7 waiting now, the longest for 3 s");
    browser.find("#locks tbody tr:nth-child(2) button").click();
    assertThat(browser.find("#times").getText()).contains("Too few acquisitions were traced");
    assertThat(browser.find("body").getText()).doesNotContain("NaN", "null", "undefined");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theDetailFollowsTheFilter() throws IOException {
    open(service());
    browser.find("#filter").sendKeys("ACME legacy");
    assertThat(browser.texts(NAMES)).containsExactly(MONITOR);
    assertThat(browser.texts(CHOSEN)).containsExactly(MONITOR);
    assertThat(browser.find("#rmr").getText()).contains("not measured for a monitor");
    browser.find("#filter").sendKeys("(");
    assertThat(browser.find("#locks").getText()).contains("0 of 3", "No lock matches");
    assertThat(browser.texts(CHOSEN)).isEmpty();

    browser.find("#verdict .link").click();

    assertThat(browser.texts(NAMES)).hasSize(3);
    assertThat(browser.texts(CHOSEN)).containsExactly(SPIN);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theAddressBringsBackTheSameView() throws IOException {
    open(service());
    browser.find("#filter").sendKeys("reentrant");
    sortBy("lock");
    browser.find(NAMES).sendKeys(Keys.ENTER);

    browser.open((String) browser.evaluate("location.href"));

    assertThat(browser.find("#filter").getDomProperty("value")).isEqualTo("reentrant");
    assertThat(browser.texts(NAMES)).containsExactly(QUIET, SPIN);
    assertThat(browser.texts(CHOSEN)).containsExactly(QUIET);

    browser.evaluate("location.hash = 'sort=-lock&lock=gone'");

    browser.await("document.querySelectorAll('" + NAMES + "').length === 3");
    assertThat(browser.texts(NAMES)).containsExactly(SPIN, MONITOR, QUIET);
    assertThat(browser.texts(CHOSEN)).containsExactly(SPIN);
  }

  @Test
  void everyLockOfALongListCanBeReached() throws IOException {
    ReportBuilder report = report();
    IntStream.range(0, 501).forEach(i -> report.with(lock("a.Site" + i + ".lock")));
    open(report);
    assertThat(browser.texts("#shown")).containsExactly("100 of 501");
    browser.find("#all-rows").click();
    assertThat(browser.texts(NAMES)).hasSize(501);
  }

  @Test
  void onAPhoneNamesKeepThePartThatDiffers() throws IOException {
    String pool = "catalina-https-jsse-nio-127.0.0.1-8443-exec-";
    open(
        report()
            .with(
                spinning("com.acme.eu.Cache.lock", "Sync.state").handovers(pool + 17, pool + 18, 5),
                lock("com.acme.us.Cache.lock"),
                lock(QUIET)));

    browser.emulate(360, "light");

    assertThat(browser.find("#locks tbody").getText())
        .contains("eu.Cache.lock", "us.Cache.lock", "Audit.lock")
        .doesNotContain("com.acme");
    assertThat(browser.texts(".node")).containsExactly("#1 " + pool + 17, "#2 " + pool + 18);
    assertThat(
            browser.evaluate(
                "[...document.querySelectorAll('.node')].some(e => e.scrollWidth > e.clientWidth)"))
        .isEqualTo(false);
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
            CHOSEN,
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
    assertThat(browser.find("main").getText()).contains("No lock was seen", "tracing off");
    open(report().sampled().with(lock(QUIET).acquisitions(500)));
    assertThat(browser.find("main").getText())
        .contains("too few samples", "Nothing was traced")
        .doesNotContain("NaN", "null", "undefined");
    assertThat(browser.errors()).isEmpty();
  }
}
