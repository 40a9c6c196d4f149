package io.rmrscope.entry;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The jar's ways in. Each hands over at once to code in the {@link PrivateLoader}. */
public final class Entry {
  private static final String AGENT = "io.rmrscope.agent.Agent";

  /** Kept across detach, so that attaching again loads nothing twice. */
  private static volatile @Nullable ClassLoader loader;

  private Entry() {}

  /** Starts the agent before the application, for {@code -javaagent}. */
  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    callAgent("launch", options, instrumentation);
  }

  /** Starts or stops the agent in a running JVM. */
  public static void agentmain(@Nullable String options, Instrumentation instrumentation) {
    callAgent("attach", options, instrumentation);
  }

  /** Runs the command line. */
  public static void main(String[] args) throws Exception {
    Thread.currentThread().setContextClassLoader(loader());
    loader()
        .loadClass("io.rmrscope.cli.Main")
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
  }

  /**
   * The running agent's meters, or none, for {@code rmrscope-micrometer}. A later agent may add
   * keys and types, and changes none of these:
   *
   * <ul>
   *   <li>{@code name}, {@code description} and, where there is one, {@code unit}: strings
   *   <li>{@code type}: {@code counter}, {@code gauge} or {@code histogram}
   *   <li>{@code tags}: a map of strings
   *   <li>{@code since}: a {@code Long} that changes when the meter starts again from zero
   *   <li>{@code bounds}: for a histogram, a list of its buckets' upper bounds as {@code Double}s
   *   <li>{@code values}: a {@code double[]} of one value, or for a histogram the cumulative count
   *       at each bound, the whole count and the sum
   * </ul>
   */
  @SuppressWarnings("unchecked") // The return type of Agent.meters.
  public static List<Map<String, Object>> meters() throws ReflectiveOperationException {
    ClassLoader started = loader;
    if (started == null) {
      return List.of();
    }
    return (List<Map<String, Object>>) started.loadClass(AGENT).getMethod("meters").invoke(null);
  }

  /** Nothing may escape from here: the JVM aborts when {@code premain} throws. */
  private static void callAgent(
      String method, @Nullable String options, Instrumentation instrumentation) {
    try {
      loader()
          .loadClass(AGENT)
          .getMethod(method, String.class, Instrumentation.class)
          .invoke(null, options == null ? "" : options, instrumentation);
    } catch (Throwable t) {
      Throwable cause = t instanceof InvocationTargetException ? t.getCause() : t;
      System.err.println("[rmrscope] ERROR not started: " + cause);
    }
  }

  private static synchronized ClassLoader loader() throws IOException, URISyntaxException {
    if (loader == null) {
      loader = new PrivateLoader(Entry.class.getProtectionDomain());
    }
    return loader;
  }
}
