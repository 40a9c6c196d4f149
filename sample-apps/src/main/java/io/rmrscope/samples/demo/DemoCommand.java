package io.rmrscope.samples.demo;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Launcher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs four programs under the agent, and prints whatever the agent makes of each. */
@Command(
    name = "demo",
    description = "Shows a culprit named, false sharing, a lock swap and the papers' table.")
public final class DemoCommand implements Callable<Integer> {
  enum Part {
    CULPRIT,
    SHARING,
    SWAP,
    PAPERS
  }

  /** The headings in a lock's details that come after its findings. */
  private static final String[] AFTER_THE_FINDINGS = {"Holders", "Remote memory references"};

  @Mixin AgentJar agent = new AgentJar();

  @Option(
      names = "--reports",
      paramLabel = "DIR",
      description = "Where to keep the reports (default: demo, beside this jar).")
  Path folder = Launcher.target().resolve("demo");

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "Some of culprit, sharing, swap and papers (default: all).")
  List<Part> parts = List.of(Part.values());

  @Option(names = "--quick", description = "Run for a quarter of the time, as a smoke test.")
  boolean quick;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Stage stage = new Stage(agent, folder);
    for (Part part : parts) {
      switch (part) {
        case CULPRIT -> culprit(stage);
        case SHARING -> sharing(stage);
        case SWAP -> swap(stage);
        case PAPERS -> papers(stage);
      }
    }
    return 0;
  }

  private void culprit(Stage stage) throws IOException, InterruptedException {
    introduce(
        "Who is holding everyone up?",
        "Eight threads convert prices, and stall twice a second. The report names the culprit.");
    Path report = stage.record("culprit", "mode=sampled", ExchangeRates.class, seconds(6));
    stage.show("report", report, AFTER_THE_FINDINGS);
  }

  private void sharing(Stage stage) throws IOException, InterruptedException {
    introduce(
        "Time lost with no one waiting",
        "Two threads each take locks of their own, which lie side by side in memory. This needs two\n"
            + "idle CPUs.");
    Path report = stage.record("sharing", "mode=sampled", Shards.class, seconds(10));
    stage.show("report", report, AFTER_THE_FINDINGS);
  }

  private void swap(Stage stage) throws IOException, InterruptedException {
    String swap = "swap=" + OrderBook.class.getName() + ":jdk/fissile";
    introduce(
        "Would another lock do better?",
        "Eight threads share a ReentrantLock. In one JVM, it takes turns with fissile, by the option\n"
            + swap);
    stage.show("compare", stage.record("swap", swap, OrderBook.class, seconds(20)));
  }

  private void papers(Stage stage) throws IOException, InterruptedException {
    introduce(
        "The papers' locks",
        "Four algorithms, the JDK's lock and H2 run with every access traced.");
    new PapersTable(stage).print();
  }

  private double seconds(int usual) {
    return quick ? usual / 4.0 : usual;
  }

  private static void introduce(String title, String text) {
    System.out.println("\n== " + title + " ==\n" + text + "\n");
  }
}
