package io.rmrscope.page;

import static io.rmrscope.page.Shop.AUDIT;
import static io.rmrscope.page.Shop.CACHE;
import static io.rmrscope.page.Shop.SECOND;
import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Examples;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Share;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Culprits, flame graphs, timelines and hangs, in a real browser. */
class BlamePageTest extends InBrowser {
  private static final String HOLDERS = "#holders .flame button";

  /** Each box of the holders' graph, with its width in whole percent. */
  private String widths() {
    return (String)
        browser.evaluate(
            "[...document.querySelectorAll('%s')].map(e => e.textContent + ' ' + Math.round(100 * e.offsetWidth / e.parentNode.offsetWidth)).join()"
                .formatted(HOLDERS));
  }

  @Test
  void namesTheCulpritAndKeepsWhatHasNoCodeApart() throws IOException {
    String url = open(Shop.incident());

    assertThat(column("culprit"))
        .containsExactly(
            "60% reload (Config.java:71)", "100% export (Orders:88)", "100% (hand-over)");
    assertThat(widths())
        .isEqualTo(
            "all 100,Main.main:3 80,hand-over 10,other stacks 4,unknown holder 6,"
                + "Filter19.invoke:5 80,18 library frames 80,Filter0.invoke:5 80,Api.handle:30 80,"
                + "Cache.put:20 20,Config.reload:71 60,FileInputStream.read:276 60");
    assertThat(browser.texts(HOLDERS + ".no-code"))
        .containsExactly("hand-over", "other stacks", "unknown holder");
    assertThat(browser.texts("#waiters .flame .own"))
        .containsExactly("Main.main:3", "Api.handle:30", "Cache.get:12");
    assertThat(browser.texts("#instances td"))
        .containsExactly("prices", "45 s", "90%", "stock", "5 s", "10%");
    assertThat(browser.texts("#aliases .name")).containsExactly("com.acme.Cache.get");
    assertThat(browser.requests()).containsExactly(url);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aFlameGraphZoomsAndUnfolds() throws IOException {
    open(Shop.incident());
    String whole = widths();

    zoomTo("#holders", "com.acme.Api.handle");
    assertThat(widths())
        .contains("Api.handle:30 100,Cache.put:20 25,Config.reload:71 75")
        .doesNotContain("hand-over");
    zoomTo("#holders", "com.acme.Cache.put");
    assertThat(widths()).endsWith("Api.handle:30 100,Cache.put:20 100");
    assertThat(browser.texts("#holders .zoomed"))
        .containsExactly("com.acme.Cache.put:20 · 10 s, 20% · seen on http-2");

    browser.find("#holders .tools button").click();
    assertThat(widths()).isEqualTo(whole);

    browser.find("#holders-frames").click();
    assertThat(browser.texts(HOLDERS + ".library")).hasSize(21).contains("Filter7.invoke:5");
  }

  @Test
  void foldingSparesTheLibraryFrameThatTookTheLock() throws IOException {
    List<String> stack =
        Stream.of("flush", "write", "append", "a", "b", "c", "d")
            .map(method -> "kafka.Log." + method)
            .toList();
    Share.Site site = new Share.Site("kafka.Log.append", null);
    open(
        report()
            .with(
                lock(CACHE)
                    .waited(SECOND, 1)
                    .heldBy(new Share(SECOND, Share.Kind.CODE, stack, "t", site, List.of()))));

    assertThat(browser.texts(HOLDERS))
        .containsExactly(
            "all", "3 library frames", "Log.a", "Log.append", "Log.write", "Log.flush");
  }

  @Test
  void aSearchMarksFramesAndCountsEachStackOnce() throws IOException {
    open(Shop.incident());
    search("ACME.c");
    assertThat(browser.texts(".match")).containsExactly("Cache.put:20", "Config.reload:71");
    search("Filter1");
    assertThat(browser.texts(".match")).containsExactly("Filter19.invoke:5", "18 library frames");
    assertThat(browser.texts("#holders .found")).containsExactly("Found in 40 s, 80%");
    search("hand-over");
    assertThat(browser.texts(".match")).isEmpty();
    assertThat(browser.texts("#holders .found")).containsExactly("No frame matches");
  }

  private void search(String text) {
    browser.find("#holders-search").clear();
    browser.find("#holders-search").sendKeys(text);
  }

  @Test
  void theTimelineOfAllLocksLeavesOutIdleWorkers() throws IOException {
    List<Share> free = List.of(Share.of(Share.Kind.HAND_OVER, 400 * SECOND));
    open(
        Shop.incident()
            .with(
                lock("com.acme.Workers.queue")
                    .waited(400 * SECOND, 1000)
                    .slice(Shop.slice(0, 10_000, 400 * SECOND))
                    .blame(new Blame(free, free, List.of(), 1, 400 * SECOND, 100))));

    assertThat(browser.texts("#locks .sparkline")).hasSize(3);
    assertThat(browser.evaluate(chart("#timeline") + ".getOption().series.map(s => s.name).join()"))
        .isEqualTo("Cache.lock,Orders.dataSource");
  }

  @Test
  void timelinesShowHowManyThreadsWaitedWhen() throws IOException {
    open(Shop.incident());
    String series = ".getOption().series.map(s => s.name + ' ' + s.data).join('; ')";
    String cache = "Cache.lock 0,0,10,0,0,0,20,20,0,0";
    String pool = "Orders.dataSource 1,1,1,1,1,1,1,1,1,1";

    assertThat(browser.evaluate(chart("#timeline") + series)).isEqualTo(cache + "; " + pool);
    assertThat(browser.evaluate(chart("#when") + series)).isEqualTo(cache);

    browser.find("#locks tbody tr:nth-child(2) button").click();

    assertThat(browser.evaluate(chart("#when") + series)).isEqualTo(pool);
    assertThat(browser.find("#detail").getText())
        .contains("not measured for a pool")
        .doesNotContain("0 traced", "NaN", "null", "undefined");
  }

  @Test
  void aHangComesFirstWithItsThreadsAndTheApplicationsFrames() throws IOException {
    open(Shop.incident().hangs(Shop.deadlock()));

    assertThat(browser.find("main > :first-child").getText())
        .startsWith("Deadlock on")
        .contains("com.acme.Audit.log:9", "com.acme.Main.main:3", "4 more waiters")
        .doesNotContain("Filter10");
    assertThat(browser.texts(".hang .tag")).containsExactly("holder", "holder", "waiter");
    assertThat(browser.texts(".hang .advice"))
        .singleElement()
        .isIn(browser.texts("#detail .advice"));
    assertThat(browser.texts(".hang .link")).containsExactly(CACHE, AUDIT);

    browser.find(".hang .stack summary").click();
    assertThat(browser.find(".hang").getText()).contains("Filter10");
    browser.find(".hang .link:last-child").click();
    assertThat(browser.texts(CHOSEN)).containsExactly(AUDIT);
  }

  @Test
  void theSummarySaysWhatWasNotSeen() throws IOException {
    open(
        report()
            .hangs()
            .blindSpots("Monitors are off.")
            .with(lock(AUDIT).passages(9_000, 7, 0, 40, 60)));
    assertThat(browser.find("#verdict").getText()).contains("Nothing to fix", "Monitors are off.");

    open(Examples.measured());
    assertThat(browser.find("#blind-spots").getText()).contains("holders", "hangs");
    assertThat(column("culprit")).containsOnly("unknown");
    assertThat(browser.find("#holders").getText()).contains("Unknown");
  }

  @Test
  void framesAndThreadNamesStayText() throws IOException {
    String name = "\"'</script><img src=x onerror=alert(1)>&amp;{a|b}%s锁";
    Share code =
        new Share(
            SECOND,
            Share.Kind.CODE,
            List.of(name, "__proto__", "hand-over"),
            name,
            null,
            List.of(name));
    List<Share> shares = List.of(code, Share.of(Share.Kind.HAND_OVER, SECOND));
    Blame blame = new Blame(shares, shares, List.of(new Blame.Instance(SECOND, name)), 2, 0, 100);
    Hang.HungThread thread =
        new Hang.HungThread(name, List.of(name), name, name, false, List.of(name));
    String url =
        open(
            report()
                .blindSpots(name)
                .hangs(new Hang(Hang.Kind.STUCK, List.of(name), SECOND, 1, List.of(thread)))
                .with(
                    lock(name)
                        .waited(2 * SECOND, 1)
                        .waiting(1, SECOND)
                        .slice(Shop.slice(0, 1_000, SECOND))
                        .blame(blame)
                        .aliases(name),
                    lock(AUDIT).waited(1, 1).slice(Shop.slice(0, 1_000, 1))));
    browser.find("#holders-search").sendKeys("<img");
    browser.find(".match").click();
    browser.evaluate(
        chart("#when") + ".dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0})");

    for (String place :
        List.of(
            ".hang h2",
            ".hang summary",
            ".hang pre",
            "#blind-spots",
            "#aliases",
            "#instances",
            "#holders table",
            "#holders .match",
            "#holders .zoomed",
            "#waiters .flame",
            "#timeline svg",
            "#when svg")) {
      assertThat(browser.texts(place).get(0)).as(place).contains("<img src=x onerror=alert(1)>");
    }
    assertThat(browser.texts("#waiters .flame .no-code")).containsExactly("hand-over");
    assertThat(browser.texts("#waiters .flame button")).containsSequence("hand-over", "hand-over");
    assertThat(browser.texts("img")).isEmpty();
    assertThat(browser.requests()).containsExactly(url);
    assertThat(browser.errors()).isEmpty();
  }
}
