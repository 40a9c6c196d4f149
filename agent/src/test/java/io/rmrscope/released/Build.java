package io.rmrscope.released;

import com.acme.released.Shop;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The jars of a built source tree, used from outside as a user would.
 *
 * @param dir where the processes run and leave their files
 */
record Build(Path tree, Path dir) {
  private static final Pattern URL = Pattern.compile("http://127\\.0\\.0\\.1:\\d+");
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  static Build current(Path dir) {
    return new Build(Jvm.ROOT.toAbsolutePath(), dir);
  }

  Path agentJar() {
    return tree.resolve("agent/target/rmrscope.jar");
  }

  Path locksJar() {
    return tree.resolve("locks/target/rmrscope-locks.jar");
  }

  /** Runs a command, which must succeed, and returns its output. */
  String command(String... args) {
    List<String> command = new ArrayList<>(List.of(QUICK_START, "-jar", agentJar().toString()));
    command.addAll(List.of(args));
    return Jvm.java(dir, command).await().assertSuccess().out();
  }

  JsonNode json(String... args) throws IOException {
    return new ObjectMapper().readTree(command(args));
  }

  /** Starts {@link Shop} under this agent, but on the release's library, and lets it trade. */
  Child shop(Release release, String options) {
    String classPath = Jvm.classPathOf(Shop.class) + File.pathSeparator + release.locksJar();
    String agent = "-javaagent:" + agentJar() + "=strict=true,port=0," + options;
    Child shop = Jvm.java(dir, List.of(QUICK_START, agent, "-cp", classPath, Shop.class.getName()));
    try {
      shop.awaitOutput("ready").awaitOutput("http://");
      shop.send("");
      return shop.awaitOutput("traded");
    } catch (AssertionError e) {
      shop.close();
      throw e;
    }
  }

  /** Where the agent in {@code shop} says that it serves. */
  static String url(Child shop) {
    Matcher url = URL.matcher(shop.err());
    if (!url.find()) {
      throw new AssertionError("no URL in " + shop.err());
    }
    return url.group();
  }

  static void finish(Child shop) {
    shop.send("");
    shop.await().assertSuccess();
  }

  /** Runs a scenario to its end, and returns the report file. */
  Path report(Release release, Scenario scenario) {
    try (Child shop = shop(release, scenario.options() + ",report=" + scenario.fileName())) {
      finish(shop);
    }
    return dir.resolve(scenario.fileName());
  }
}
