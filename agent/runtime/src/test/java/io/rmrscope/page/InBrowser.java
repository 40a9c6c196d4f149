package io.rmrscope.page;

import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Gives the tests of a class one browser, and the words with which to drive the report page. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class InBrowser {
  static final String NAMES = "#locks tbody button";
  static final String CHOSEN = "#detail > h2";

  Browser browser;

  @TempDir Path dir;

  @BeforeEach
  void startBrowserOnce() {
    if (browser == null) {
      browser = new Browser();
    }
  }

  @AfterAll
  void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  /** Opens a report's page from a file, and returns its address. */
  String open(ReportBuilder report) throws IOException {
    Path file = Files.writeString(dir.resolve("page.html"), ReportPage.html(report.build()));
    browser.open(file.toUri().toString());
    return file.toUri().toString();
  }

  void sortBy(String column) {
    browser.find("#locks th[data-key=" + column + "] button").click();
  }

  List<String> column(String id) {
    return browser.texts("#locks td[data-key=" + id + "]");
  }

  /** Clicks the box of a flame graph whose frame starts so. */
  void zoomTo(String graph, String frame) {
    browser.find(graph + " .flame [title^='" + frame + "']").click();
  }

  /** A script for the ECharts instance in a card. */
  static String chart(String card) {
    return "echarts.getInstanceByDom(document.querySelector('" + card + " .chart'))";
  }
}
