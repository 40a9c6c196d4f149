package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.page.Browser;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonPageTest {
  private static Browser browser;

  @TempDir Path dir;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private void open(Report a, Report b, String gate) throws IOException {
    ReportFile.write(dir.resolve("a"), a);
    ReportFile.write(dir.resolve("b"), b);
    Path page = dir.resolve("page.html");
    Cli.run("compare", dir.resolve("a"), dir.resolve("b"), "--html", page, "--fail-if-worse", gate);
    browser.open(page.toUri().toString());
    browser.await("document.querySelector('.chart svg') !== null");
  }

  private static void assertInFirstScreen(String selector) {
    String check =
        "[...document.querySelectorAll('%s')].slice(0, 3).map(e => e.getBoundingClientRect())"
            + ".map(box => box.width > 0 && box.right <= innerWidth && box.bottom <= innerHeight)";
    assertThat((List<?>) browser.evaluate(check.formatted(selector)))
        .as(selector)
        .isNotEmpty()
        .allMatch(Boolean.TRUE::equals);
  }

  @Test
  void overlaysBothSidesAndKeepsNamesAsText() throws IOException {
    String name = "</script><b>bold</b>";
    open(
        run(lock(name).passages(100, 7, 0, 50, 50), lock("a.Old")).arm("a").build(),
        run(lock(name).passages(100, 2, 0, 50, 50)).arm("b").build(),
        "rmr.dsm");
    assertThat(browser.texts(".name")).containsExactly(name, "a.Old");
    assertThat(browser.texts(".verdict .tag")).containsExactly("better");
    assertThat(
            browser.evaluate(
                "echarts.getInstanceByDom(document.querySelectorAll('.chart')[2]).getOption()"
                    + ".series.map(s => s.name + ' ' + s.data[0][1])"))
        .isEqualTo(List.of("A: a 7", "B: b 2"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void oneSwappedLockAmongTwentyComesFirstWithItsWinnerAndTheGate() throws IOException {
    open(amongTwenty("jdk", 900_000_000, 2), amongTwenty("fissile", 9_000_000, 7), "rmr.dsm");
    assertThat(browser.texts(".answer").get(0)).contains("fissile beats jdk", "Locks.create(");
    assertThat(browser.texts(".gate").get(0)).contains("FAILED", "worse: rmr.dsm of a.Hot.lock");
    assertThat(browser.texts(".lock .name").get(0)).isEqualTo("a.Hot.lock");
    assertThat((Long) browser.evaluate("document.body.scrollHeight")).isLessThan(2000);

    browser.emulate(380, "light");
    List.of(".answer", ".gate", ".verdict").forEach(ComparisonPageTest::assertInFirstScreen);
    browser.await("document.documentElement.scrollWidth <= innerWidth");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aDeployOpensWithWhatGotWorseAndEachLockCanBeOpened() throws IOException {
    open(DeployTest.before(), DeployTest.after(), "waited");
    assertThat(browser.texts(".link")).startsWith("com.acme.Catalog.lock", "com.acme.Audit.lock");
    assertThat(browser.texts(".why").get(0)).contains("New holder: reload");
    assertInFirstScreen(".folded");

    browser.find("tbody:nth-of-type(2) .link").click();
    browser.await("document.querySelectorAll('.lock[open] table').length === 2");
    assertThat(browser.errors()).isEmpty();
  }

  private static Report amongTwenty(String algorithm, long waitedPerSecond, long dsm) {
    ReportBuilder run = run().arm(algorithm);
    for (int i = 0; i < 19; i++) {
      run.with(DeployTest.steady(lock("a.Cold.lock" + i), 5000, 0, 100, 7));
    }
    return run.with(
            DeployTest.steady(
                lock("a.Hot.lock").algorithm(algorithm), 1000, waitedPerSecond, 100, dsm))
        .build();
  }
}
