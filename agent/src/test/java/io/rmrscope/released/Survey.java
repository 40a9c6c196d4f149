package io.rmrscope.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.rmrscope.testing.Child;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;

/** Finds the {@link Names} that a build offers, by running it. */
final class Survey {
  private static final List<String> ROUTES = List.of("/", "/metrics", "/page.json", "/report.json");
  private static final List<String> MANIFEST =
      List.of("Main-Class", "Premain-Class", "Agent-Class", "Can-Retransform-Classes");

  /** The labels whose values a query may spell out, whatever the application. */
  private static final Set<String> FIXED_VALUES =
      Set.of("access", "le", "locality", "mode", "model", "nodes");

  /** The JSON fields whose contents depend on the run. */
  private static final Set<String> VARYING = Set.of("dropped", "probeCost");

  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
  private static final Pattern FLAG = Pattern.compile("(?m)^  (?:(-\\w), |    )?(--?\\w[\\w-]*=?)");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  private final Names names = new Names();
  private final Build build;
  private final Release release;

  private Survey(Build build, Release release) {
    this.build = build;
    this.release = release;
  }

  /** Surveys {@code build}, with the release's library and reports as its input. */
  static Names of(Build build, Release release) throws IOException, InterruptedException {
    Survey survey = new Survey(build, release);
    survey.jars();
    survey.commands();
    survey.exports();
    survey.runningAgent();
    return survey.names;
  }

  private void jars() throws IOException {
    try (JarFile jar = new JarFile(build.agentJar().toFile())) {
      for (String key : MANIFEST) {
        names.add("manifest", key + "=" + jar.getManifest().getMainAttributes().getValue(key));
      }
    }
    ModuleDescriptor module =
        ModuleFinder.of(build.locksJar()).findAll().iterator().next().descriptor();
    module.exports().forEach(export -> names.add("module " + module.name(), export.toString()));
  }

  /** A flag that takes a value ends in {@code =}. */
  private void commands() {
    for (String command :
        COMMAND.matcher(build.command("--help")).results().map(m -> m.group(1)).toList()) {
      FLAG.matcher(build.command(command, "--help"))
          .results()
          .forEach(
              flag -> {
                if (flag.group(1) != null) {
                  names.add("command " + command, flag.group(1));
                }
                names.add("command " + command, flag.group(2));
              });
    }
    build
        .command("locks")
        .lines()
        .skip(1)
        .takeWhile(row -> !row.isBlank())
        .forEach(row -> names.add("algorithms", row.split(" ", 2)[0]));
  }

  private void exports() throws IOException {
    String exact = release.report(Scenario.EXACT).toString();
    String swapped = release.report(Scenario.SWAPPED).toString();
    columns("report", build.command("report", exact, "--csv"));
    build
        .command("report", exact, "--hlog")
        .lines()
        .filter(line -> line.startsWith("Tag="))
        .forEach(line -> names.add("hlog tags", line.split(",", 2)[0]));
    fields("json compare ", build.json("compare", exact, swapped, "--json"));
    fields("json topology ", build.json("topology", "--json", "--sysfs", sysfs()));
    build.command(
        "bench", "-a=mcs", "--threads=1", "--steps=0", "--millis=10", "--forks=1", "--out=bench");
    columns("bench", Files.readString(build.dir().resolve("bench/bench.csv")));
  }

  /** A machine with one CPU, so that the survey does not depend on this one. */
  private String sysfs() throws IOException {
    Path system = build.dir().resolve("sys/devices/system");
    Path cache = Files.createDirectories(system.resolve("cpu/cpu0/cache/index0"));
    Files.writeString(system.resolve("cpu/online"), "0");
    Files.writeString(cache.resolve("level"), "3");
    Files.writeString(cache.resolve("type"), "Unified");
    Files.writeString(cache.resolve("shared_cpu_list"), "0");
    Files.writeString(
        Files.createDirectories(system.resolve("node/node0")).resolve("cpulist"), "0");
    return "sys";
  }

  /** With its position, since scripts cut columns by number. */
  private void columns(String command, String csv) {
    String[] columns = csv.lines().findFirst().orElseThrow().split(",", -1);
    for (int i = 0; i < columns.length; i++) {
      names.add("csv " + command, String.format(Locale.ROOT, "%02d=%s", i + 1, columns[i]));
    }
  }

  private void fields(String path, JsonNode node) {
    if (node.isArray()) {
      node.forEach(element -> fields(path + "[]", element));
    }
    for (var field : node.properties()) {
      names.add(path.strip(), field.getKey());
      if (!VARYING.contains(field.getKey())) {
        fields(path + "." + field.getKey(), field.getValue());
      }
    }
  }

  private void runningAgent() throws IOException, InterruptedException {
    try (MockCollector collector = new MockCollector();
        Child shop = build.shop(release, Scenario.SWAPPED.options() + ",otlp=" + collector.url())) {
      for (String route : ROUTES) {
        route(Build.url(shop), route);
      }
      Build.finish(shop);
      collector.requests.forEach(request -> request.getResourceMetricsList().forEach(this::otlp));
    }
  }

  private void route(String url, String route) throws IOException, InterruptedException {
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create(url + route)).build(),
            HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      return;
    }
    String type = response.headers().firstValue("Content-Type").orElse("none");
    names.add("route " + route, type.split(";", 2)[0]);
    if (route.equals("/metrics")) {
      response.body().lines().forEach(this::prometheus);
    } else if (route.equals("/report.json")) {
      fields("json report ", new ObjectMapper().readTree(response.body()));
    }
  }

  private void prometheus(String line) {
    if (line.startsWith("# TYPE ")) {
      String[] words = line.split(" ", -1);
      names.add("metric " + words[2], "(" + words[3] + ")");
    } else if (!line.startsWith("#")) {
      String subject = "metric " + line.split("[{ ]", 2)[0];
      LABEL
          .matcher(line)
          .results()
          .forEach(label -> label(subject, label.group(1), label.group(2)));
    }
  }

  private void otlp(ResourceMetrics resource) {
    labels("otlp resource", resource.getResource().getAttributesList());
    resource.getScopeMetricsList().forEach(scope -> scope.getMetricsList().forEach(this::otlp));
  }

  private void otlp(Metric metric) {
    String subject = "otlp " + metric.getName();
    names.add(subject, "(" + metric.getDataCase() + ")");
    names.add(subject, "[" + metric.getUnit() + "]");
    metric.getSum().getDataPointsList().forEach(p -> labels(subject, p.getAttributesList()));
    metric.getGauge().getDataPointsList().forEach(p -> labels(subject, p.getAttributesList()));
    metric.getHistogram().getDataPointsList().forEach(p -> labels(subject, p.getAttributesList()));
  }

  private void labels(String subject, List<KeyValue> labels) {
    labels.forEach(label -> label(subject, label.getKey(), label.getValue().getStringValue()));
  }

  private void label(String subject, String key, String value) {
    names.add(subject, FIXED_VALUES.contains(key) ? key + "=" + value : key);
  }
}
