package io.rmrscope.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.page.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchPageTest {
  private static final String CHART = "echarts.getInstanceByDom(document.querySelector('.chart'))";
  private static final String SERIES = CHART + ".getOption().series";

  @Test
  void showsTheSpreadAndStaysReadableWithEveryAlgorithm(@TempDir Path dir) throws IOException {
    List<Row> rows = new ArrayList<>();
    rows.add(BenchTest.timed("erratic", 2, new double[] {2_000, 579_000}));
    for (int i = 1; i < 27; i++) {
      rows.add(BenchTest.timed("lock" + i, 2, new double[] {3_000 * i, 3_100 * i}));
    }
    Outcome outcome = new Outcome("CPU", 2, "thread", "Made up.", rows);
    Path page = Files.writeString(dir.resolve("bench.html"), outcome.html());

    try (Browser browser = new Browser()) {
      browser.open(page.toUri().toString());
      browser.await("document.querySelectorAll('.chart svg').length === 3");
      assertThat(browser.texts(".fastest td")).containsExactly("0", "2", "a tie: lock1, erratic");
      assertThat(browser.texts(".times tbody tr"))
          .hasSize(27)
          .last()
          .asString()
          .contains("2 µs to 579 µs");
      assertThat(browser.evaluate(SERIES + "[1].data.slice(0, 2).map(point => point[1])"))
          .isEqualTo(List.of(2_000L, 579_000L));
      Object height =
          browser.evaluate(
              CHART + ".getModel().getComponent('grid').coordinateSystem.getRect().height");
      assertThat(((Number) height).intValue()).isGreaterThan(180);

      browser.find(".picker button:last-child").click();
      assertThat(browser.evaluate(SERIES + ".some(line => line.name === 'lock26')"))
          .isEqualTo(true);
      assertThat(browser.evaluate("new Set(" + SERIES + ".map(line => line.color)).size"))
          .isEqualTo(6L);
      assertThat(browser.texts("[aria-pressed=true]")).hasSize(6);
      browser.hover(".chart");
      browser.await("document.querySelector('.chart').textContent.includes('lock26: 79.3 µs')");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
