package io.rmrscope.config;

import io.rmrscope.text.Printable;
import io.rmrscope.text.Spelling;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns settings into typed values. A bad one is noted as a problem and gives the default. */
final class Values {
  private static final List<String> YES = List.of("true", "yes", "on", "1");
  private static final List<String> NO = List.of("false", "no", "off", "0");
  private static final List<String> NODE_KINDS = List.of("auto", "numa", "cache", "thread");
  private static final long DAY_MILLIS = 86_400_000;
  private static final int DISTANCES = 3;
  private static final double MAX_TRANSFER_NANOS = 100_000;

  private final Settings settings;

  Values(Settings settings) {
    this.settings = settings;
  }

  Mode mode() {
    String word = word("mode", "sampled");
    for (Mode mode : Mode.values()) {
      if (mode.word().equals(word)) {
        return mode;
      }
    }
    reject("mode", "expected sampled, exact or contention", "sampled");
    return Mode.SAMPLED;
  }

  String nodes() {
    String nodes = word("nodes", "auto");
    if (NODE_KINDS.contains(nodes)) {
      return nodes;
    }
    String why = "expected auto, numa, cache, thread or CPU lists like 0-3+8/4-7";
    if (Character.isDigit(nodes.charAt(0))) {
      try {
        CpuLists.parseNodes(nodes);
        return nodes;
      } catch (IllegalArgumentException e) {
        why = e.getMessage() + " (write CPU lists like 0-3+8/4-7)";
      }
    }
    reject("nodes", why, "auto");
    return "auto";
  }

  int cacheLine() {
    String text = word("cacheLine", "auto");
    long bytes = Numbers.whole(text);
    if (bytes >= 8 && bytes <= 4096 && Long.bitCount(bytes) == 1) {
      return (int) bytes;
    } else if (text.equals("off")) {
      return Options.CACHE_LINE_OFF;
    } else if (!text.equals("auto")) {
      reject("cacheLine", "expected auto, off or bytes: a power of two from 8 to 4096", "auto");
    }
    return Options.CACHE_LINE_AUTO;
  }

  /** Three figures, of which the last one given stands for those left out; or none. */
  List<Double> transferNanos() {
    String text = word("transfer", "auto");
    List<Double> nanos = new ArrayList<>();
    for (String figure : text.equals("auto") ? new String[0] : text.split("/", -1)) {
      double value = Numbers.nanos(figure);
      if (value < 0 || value > MAX_TRANSFER_NANOS || nanos.size() == DISTANCES) {
        reject(
            "transfer",
            "expected auto, or nanoseconds up to 100000 as CORE/CACHE/NODE, like 40 or 40/110/240",
            "auto");
        return List.of();
      }
      nanos.add(value);
    }
    while (!nanos.isEmpty() && nanos.size() < DISTANCES) {
      nanos.add(nanos.get(nanos.size() - 1));
    }
    return List.copyOf(nanos);
  }

  boolean flag(String key) {
    String flag = word(key, "false");
    if (!YES.contains(flag) && !NO.contains(flag)) {
      reject(key, "expected true or false", "false");
    }
    return YES.contains(flag);
  }

  MonitorMode monitors() {
    String mode = word("monitors", "auto");
    if (YES.contains(mode) || NO.contains(mode)) {
      return YES.contains(mode) ? MonitorMode.ON : MonitorMode.OFF;
    } else if (!mode.equals("auto")) {
      reject("monitors", "expected auto, true or false", "auto");
    }
    return MonitorMode.AUTO;
  }

  boolean leanMetrics() {
    String word = word("metrics", "full");
    if (!word.equals("full") && !word.equals("lean")) {
      reject("metrics", "expected full or lean", "full");
    }
    return word.equals("lean");
  }

  OptionalInt port(int fallback) {
    String text = word("port", Integer.toString(fallback));
    if (text.equals("off")) {
      return OptionalInt.empty();
    }
    long port = Numbers.whole(text);
    if (port < 0 || port > 65_535) {
      reject("port", "expected off or a number from 0 to 65535", Integer.toString(fallback));
      return OptionalInt.of(fallback);
    }
    return OptionalInt.of((int) port);
  }

  String host(String fallback) {
    String host = word("host", fallback);
    boolean withPort = host.contains(":") && host.indexOf(':') == host.lastIndexOf(':');
    if (withPort || !isMadeOf(host, ".-:[]%")) {
      reject("host", "expected a host name or an address, without a port", fallback);
      return fallback;
    }
    return host;
  }

  int limit(String key, int fallback) {
    return limit(key, fallback, 1_000_000_000);
  }

  int limit(String key, int fallback, int most) {
    String text = settings.last(key);
    long limit = text == null ? fallback : Numbers.whole(text.replace("_", ""));
    if (limit < 1 || limit > most) {
      reject(key, "expected a whole number from 1 to " + most, Integer.toString(fallback));
      return fallback;
    }
    return (int) limit;
  }

  Duration duration(String key, int leastMillis, String fallback) {
    String text = settings.last(key);
    long millis = Math.round(Numbers.millis(text == null ? fallback : text));
    if (millis < leastMillis || millis > DAY_MILLIS) {
      reject(key, "expected a time from " + leastMillis + "ms to 24h, like 500ms or 5s", fallback);
      millis = Math.round(Numbers.millis(fallback));
    }
    return Duration.ofMillis(millis);
  }

  double budget() {
    String text = settings.last("budget");
    double share = text == null ? 0.01 : Numbers.share(text);
    if (share < 0 || share > 1) {
      reject("budget", "expected a share from 0 to 100%, like 0.5% or 0.005", "1%");
      return 0.01;
    }
    return share;
  }

  @Nullable Path report() {
    String text = settings.last("report");
    if (text == null) {
      return null;
    }
    try {
      if (text.endsWith("/") || text.endsWith("\\")) {
        throw new InvalidPathException(text, "expected a file, not a folder");
      } else if (OptionText.isQuote(text.charAt(0))) {
        throw new InvalidPathException(text, "its quotes do not enclose it");
      }
      String name = withoutStrayText(text);
      if (name.contains("\\") && File.separatorChar != '\\') {
        String why = "a backslash does not separate folders on this system, so write /";
        settings.reject("report", name, why, "using it as part of the file's name");
      }
      return Path.of(
          name.contains("%p") ? name.replace("%p", Long.toString(ThisProcess.pid())) : name);
    } catch (InvalidPathException e) {
      settings.reject("report", text, e.getReason(), "no report will be written");
      return null;
    }
  }

  /** Catches a comment or an option that was set off in some way that is not understood. */
  private String withoutStrayText(String path) {
    int end = path.indexOf(".json") + ".json".length();
    if (!path.contains(".json")
        || end == path.length()
        || isMadeOf(path.substring(end, end + 1), "./\\-%")) {
      return path;
    }
    String name = path.substring(0, end);
    String why = "text follows the file's name (separate options with commas)";
    settings.reject("report", path, why, "using " + Printable.quote(name));
    return name;
  }

  ClassPatterns patterns(String key) {
    List<String> patterns = new ArrayList<>();
    for (String text : settings.all(key)) {
      if (isPattern(text)) {
        patterns.add(text.replace('/', '.'));
      } else {
        settings.reject(key, text, "expected a class pattern like com.acme.*", "ignored");
      }
    }
    return new ClassPatterns(patterns);
  }

  List<String> methods(String key) {
    List<String> methods = new ArrayList<>();
    for (String text : settings.all(key)) {
      int hash = text.indexOf('#');
      if (isMadeOf(text.substring(hash + 1), "")
          && (hash < 0 || isPattern(text.substring(0, hash)))) {
        methods.add(text.replace('/', '.'));
      } else {
        settings.reject(key, text, "expected METHOD or CLASSPATTERN#METHOD", "ignored");
      }
    }
    return List.copyOf(methods);
  }

  List<String> pools() {
    List<String> pools = new ArrayList<>();
    for (String text : settings.all("pools")) {
      int hash = text.indexOf('#');
      if (hash > 0
          && isPattern(text.substring(0, hash))
          && isMadeOf(text.substring(hash + 1), "*")) {
        pools.add(text.replace('/', '.'));
      } else {
        settings.reject(
            "pools", text, "expected PATTERN#METHOD like com.acme.Pool#take", "ignored");
      }
    }
    return List.copyOf(pools);
  }

  List<Swap> swaps(String key, List<String> algorithms, String example) {
    List<Swap> swaps = new ArrayList<>();
    for (String text : settings.all(key)) {
      int colon = text.indexOf(':');
      String pattern = text.substring(0, Math.max(colon, 0)).trim();
      List<String> named = new ArrayList<>();
      boolean wellFormed = isPattern(pattern);
      String unknown = null;
      for (String part : text.substring(colon + 1).split("/", -1)) {
        String algorithm = part.trim().toLowerCase(Locale.ROOT);
        named.add(algorithm);
        wellFormed &= isMadeOf(algorithm, "-");
        unknown = unknown != null || algorithms.contains(algorithm) ? unknown : algorithm;
      }
      if (!wellFormed) {
        settings.reject(
            key, text, "expected PATTERN:ALGORITHM like com.acme.*:" + example, "ignored");
      } else if (unknown != null) {
        settings.reject(key, text, whyNotAmong(algorithms, unknown), "ignored");
      } else if (named.size() > 1 && !key.equals("swap")) {
        settings.reject(
            key,
            text,
            "read-write locks cannot take turns; the command ab compares them",
            "ignored");
      } else {
        swaps.add(new Swap(pattern.replace('/', '.'), String.join("/", named)));
      }
    }
    return List.copyOf(swaps);
  }

  private static String whyNotAmong(List<String> algorithms, String algorithm) {
    if (Swap.readWriteAlgorithms().contains(algorithm)) {
      return algorithm + " is a read-write lock, which swapReadWrite takes";
    } else if (Swap.algorithms().contains(algorithm)) {
      return algorithm + " is no read-write lock; choose from " + String.join(", ", algorithms);
    }
    return "no such algorithm; the nearest is " + Spelling.nearest(algorithm, algorithms);
  }

  private String word(String key, String fallback) {
    String text = settings.last(key);
    return text == null ? fallback : text.toLowerCase(Locale.ROOT);
  }

  private void reject(String key, String why, String fallback) {
    settings.reject(key, String.valueOf(settings.last(key)), why, "using " + fallback);
  }

  private static boolean isPattern(String text) {
    return isMadeOf(text, "./*") && !text.startsWith(".") && !text.endsWith(".");
  }

  /** Whether there is text, and all of it is these marks or could be part of a Java name. */
  private static boolean isMadeOf(String text, String marks) {
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      boolean inName = Character.isJavaIdentifierPart(c) && !Character.isIdentifierIgnorable(c);
      if (!inName && marks.indexOf(c) < 0) {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
