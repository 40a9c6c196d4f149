package io.rmrscope.command;

import io.rmrscope.command.DistinctRuns.Source;
import io.rmrscope.report.Aliases;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.report.ReportMerge;
import io.rmrscope.text.Causes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gets reports from what a user names: a file, a folder of them, or a running agent. */
public final class Sources {
  private static final Pattern URL = Pattern.compile("(?i)https?://.*");
  private static final Pattern HOST_AND_PORT = Pattern.compile("([\\w.-]*|\\[[\\w:.%]+]):\\d+");
  private static final int CONNECT_MILLIS = 5_000;
  private static final int READ_MILLIS = 30_000;

  private Sources() {}

  /**
   * The runs at one source: at least one, and a folder's in the order of their names.
   *
   * @param notices is told of each report that is left out, as another is of the same run
   * @throws BadReportException if any cannot be read
   */
  public static List<Report> load(String source, Consumer<String> notices) {
    DistinctRuns runs = new DistinctRuns(notices);
    for (Source each : list(source)) {
      Report report = each.reader().get();
      runs.add(new Source(each.name(), () -> report), report);
    }
    return runs.sources().stream().map(kept -> kept.reader().get()).toList();
  }

  /**
   * The runs at all the sources as one, each having been through {@code prepare}. One file is in
   * memory at a time.
   *
   * @param notices as for {@link #load}
   */
  public static Report merged(
      List<String> sources, UnaryOperator<Report> prepare, Consumer<String> notices) {
    DistinctRuns runs = new DistinctRuns(notices);
    Aliases.Names names = new Aliases.Names();
    ReportMerge merge = new ReportMerge();
    Map<String, String> examples = new LinkedHashMap<>();
    for (String source : sources) {
      for (Source each : list(source)) {
        Report report = each.reader().get();
        String kind = "mode=" + report.mode() + ",nodes=" + report.nodes().kind();
        examples.putIfAbsent(kind, source + " has " + kind);
        names.add(report);
        if (runs.add(each, report)) {
          merge.add(prepare.apply(report));
        }
      }
    }
    // Which reports count, and under which names, is known only now. Mostly nothing has changed.
    Aliases aliases = new Aliases(names);
    if (runs.replaced() || aliases.renamesAny()) {
      merge = new ReportMerge();
      for (Source kept : runs.sources()) {
        merge.add(aliases.rename(prepare.apply(kept.reader().get())));
      }
    }
    try {
      return merge.result();
    } catch (BadReportException e) {
      throw new BadInputException(e.getMessage() + "; " + String.join("; ", examples.values()), e);
    }
  }

  /** An agent or a pipe would not give the same report twice, so theirs is kept. */
  private static List<Source> list(String source) {
    if (!isAgent(source) && Files.isDirectory(Path.of(source))) {
      return folder(Path.of(source)).stream().map(Sources::file).toList();
    } else if (!isAgent(source) && Files.isRegularFile(Path.of(source))) {
      return List.of(file(Path.of(source)));
    }
    Report report = isAgent(source) ? fetch(source) : ReportJson.read(Path.of(source));
    return List.of(new Source(source, () -> report));
  }

  private static Source file(Path file) {
    return new Source(file.toString(), () -> ReportJson.read(file));
  }

  /** Whether the source is a URL, or is {@code host:port} and no file has that name. */
  public static boolean isAgent(String source) {
    return URL.matcher(source).matches()
        || (HOST_AND_PORT.matcher(source).matches() && !new File(source).exists());
  }

  /**
   * The current report of the agent at a URL, {@code host:port}, {@code :port} or a bare port.
   *
   * @throws BadReportException if no agent answers there
   */
  public static Report fetch(String address) {
    URI uri = reportUri(address);
    try {
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
      connection.setConnectTimeout(CONNECT_MILLIS);
      connection.setReadTimeout(READ_MILLIS);
      connection.setInstanceFollowRedirects(false);
      try {
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
          throw new IOException(status < 0 ? "the answer is not HTTP" : "HTTP status " + status);
        }
        try (InputStream in = connection.getInputStream()) {
          return ReportJson.parse(in.readNBytes(ReportJson.MAX_BYTES + 1), uri.toString());
        }
      } finally {
        connection.disconnect();
      }
    } catch (IOException e) {
      throw new BadReportException(
          uri + ": " + Causes.of(e) + "; is an agent running with that host and port?", e);
    }
  }

  private static URI reportUri(String address) {
    String url = address.matches("\\d+") ? ":" + address : address;
    url = url.startsWith(":") ? "127.0.0.1" + url : url;
    try {
      URI uri = new URI(URL.matcher(url).matches() ? url : "http://" + url);
      if (uri.getRawAuthority() == null || uri.toURL().getPort() > 65_535) {
        throw new URISyntaxException(address, "bad host or port");
      }
      String path = uri.getRawPath();
      if (path.endsWith(".json")) {
        return uri;
      }
      String base = uri.getScheme() + "://" + uri.getRawAuthority();
      return new URI(base + path.replaceFirst("/(metrics)?$", "") + "/report.json");
    } catch (URISyntaxException | IOException | IllegalArgumentException e) {
      throw new BadReportException(address + ": not an address like 127.0.0.1:9477", e);
    }
  }

  private static List<Path> folder(Path folder) {
    List<Path> files;
    try (Stream<Path> entries = Files.list(folder)) {
      files = entries.filter(Sources::isReportFile).sorted().toList();
    } catch (IOException e) {
      throw new BadReportException(folder + ": " + Causes.of(e), e);
    }
    if (files.isEmpty()) {
      throw new BadReportException(folder + ": the folder has no reports (*.json)");
    }
    return files;
  }

  private static boolean isReportFile(Path file) {
    String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
    return name.endsWith(".json") && !name.startsWith(".") && !Files.isDirectory(file);
  }
}
