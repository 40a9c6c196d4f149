package io.rmrscope.attach;

import static io.rmrscope.config.OptionText.rewrite;

import io.rmrscope.config.Options;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;

/** Prepares options for a JVM that has another working directory, and perhaps another root. */
final class AttachOptions {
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
    String sent = rewrite(rewrite(options, "report", absolute), "config", absolute);
    String local = rewrite(sent, "config", path -> inside(root, path));
    List<String> faults = Options.faultsOf(local);
    if (!faults.isEmpty()) {
      throw new IOException("not attached: " + String.join("; also ", faults));
    }
    return sent;
  }

  /** Whether the options, or the config file that they name, ask for a report file. */
  static boolean hasReport(String options, Path root) throws IOException {
    String local = rewrite(checked(options, root), "config", path -> inside(root, path));
    return Options.parse(local, new Properties(), Map.of()).report() != null;
  }

  /** Where this process sees a path of the target's. */
  static String inside(Path root, String path) {
    return path.startsWith("/") ? root.resolve(path.substring(1)).toString() : path;
  }
}
