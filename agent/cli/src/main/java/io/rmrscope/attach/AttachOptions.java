package io.rmrscope.attach;

import io.rmrscope.config.Options;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prepares options for a JVM that has another working directory, and perhaps another root. */
final class AttachOptions {
  private static final Pattern REPORT = pathOption("report");
  private static final Pattern CONFIG = pathOption("config");

  private AttachOptions() {}

  /**
   * The options with absolute paths.
   *
   * @param root where this process sees the root folder of the target
   * @throws IOException if the options have a fault
   */
  static String checked(String options, Path root) throws IOException {
    Path here = Path.of("").toAbsolutePath();
    UnaryOperator<String> absolute = path -> here.resolve(path).toString();
    String sent = rewrite(rewrite(options, REPORT, absolute), CONFIG, absolute);
    if (here.toString().contains(",") && !sent.equals(options)) {
      throw new IOException("a path in the options cannot hold a comma, as " + here + " does");
    }
    String local = rewrite(sent, CONFIG, path -> inside(root, path));
    List<String> faults = Options.faultsOf(local);
    if (!faults.isEmpty()) {
      throw new IOException("not attached: " + String.join("; also ", faults));
    }
    return sent;
  }

  /** Whether the options, or the config file that they name, ask for a report file. */
  static boolean hasReport(String options, Path root) throws IOException {
    String local = rewrite(checked(options, root), CONFIG, path -> inside(root, path));
    return Options.parse(local, new Properties(), Map.of()).report() != null;
  }

  /** Where this process sees a path of the target's. */
  static String inside(Path root, String path) {
    return path.startsWith("/") ? root.resolve(path.substring(1)).toString() : path;
  }

  private static Pattern pathOption(String key) {
    return Pattern.compile("(?i)((?:^|,)\\s*" + key + "\\s*=)\\s*\"?([^,\"\\s][^,\"]*)\"?");
  }

  private static String rewrite(String options, Pattern option, UnaryOperator<String> change) {
    return option
        .matcher(options)
        .replaceAll(m -> Matcher.quoteReplacement(m.group(1) + change.apply(m.group(2).strip())));
  }
}
