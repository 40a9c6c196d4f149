package io.rmrscope.publish;

import io.rmrscope.metrics.Scrape;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program under the shipped agent, serving on a port of its own. */
public record Served(Child child, int port) implements AutoCloseable {
  private static final Pattern URL = Pattern.compile("serving http://127\\.0\\.0\\.1:(\\d+)/");

  /** Starts {@code main}, and waits until the agent serves and the program prints "ready". */
  public static Served start(Path dir, Class<?> main, String options, String... jvmFlags) {
    return of(Jvm.java(dir, arguments(main, "port=0," + options, jvmFlags)));
  }

  public static Served of(Child child) {
    try {
      Matcher url = URL.matcher(child.awaitOutput("serving http").awaitOutput("ready").err());
      if (!url.find()) {
        throw new AssertionError("no URL in " + child.err());
      }
      return new Served(child, Integer.parseInt(url.group(1)));
    } catch (AssertionError e) {
      child.close();
      throw e;
    }
  }

  static List<String> arguments(Class<?> main, String options, String... jvmFlags) {
    List<String> arguments = new ArrayList<>(List.of(jvmFlags));
    arguments.addAll(List.of("-XX:TieredStopAtLevel=1", Jvm.javaagent(options)));
    arguments.addAll(List.of("-cp", Jvm.classPathOf(main), main.getName()));
    return arguments;
  }

  public String get(String path) throws IOException {
    return RawHttp.get(port, path);
  }

  public Scrape scrape() throws IOException {
    Scrape scrape = Scrape.parse(get("/metrics"));
    scrape.assertPossibleHistograms();
    return scrape;
  }

  /** Lets the program go on until it prints {@code word}. */
  public void runTo(String word) {
    child.send("");
    child.awaitOutput(word);
  }

  /** Lets the program run to its end, which must be a success. */
  public Child.Result finish() {
    child.send("");
    return child.await().assertSuccess();
  }

  @Override
  public void close() {
    child.close();
  }
}
