package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.compare;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.page.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonPageTest {
  @Test
  void overlaysBothSidesAndKeepsNamesAsText(@TempDir Path dir) throws IOException {
    String name = "</script><b>bold</b>";
    Comparison comparison =
        compare(
            List.of(run(lock(name).passages(100, 7, 0, 50, 50), lock("a.Old")).build()),
            List.of(run(lock(name).passages(100, 2, 0, 50, 50)).build()));
    Path page =
        Files.writeString(dir.resolve("page.html"), ComparisonPage.html(List.of(comparison)));

    try (Browser browser = new Browser()) {
      browser.open(page.toUri().toString());
      browser.await("document.querySelectorAll('.chart svg').length === 4");
      assertThat(browser.texts(".name")).containsExactly(name, "a.Old");
      assertThat(browser.texts(".tag")).containsExactly("better");
      assertThat(
              browser.evaluate(
                  "echarts.getInstanceByDom(document.querySelector('.chart')).getOption()"
                      + ".series.map(s => s.name + ' ' + s.data[0][1])"))
          .isEqualTo(List.of("A: a 7", "B: b 2"));
      assertThat(browser.errors()).isEmpty();
    }
  }
}
