package io.rmrscope.samples.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A real Prometheus on loopback, run with the shipped config and rules at a quicker pace. */
final class Prometheus implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final String address = "127.0.0.1:" + Jvm.freePort();
  private final Child child;

  Prometheus(Path dir, List<Integer> targetPorts, String interval) throws IOException {
    Path shipped = Jvm.ROOT.resolve("dashboards/prometheus");
    String targets =
        targetPorts.stream().map(p -> "\"127.0.0.1:" + p + "\"").collect(Collectors.joining(", "));
    String config = Files.readString(shipped.resolve("prometheus.yml"));
    assertThat(config).containsOnlyOnce("\"127.0.0.1:9477\"");
    Files.writeString(
        dir.resolve("prometheus.yml"),
        config.replace("15s", interval).replace("\"127.0.0.1:9477\"", targets));
    Files.copy(shipped.resolve("rules.yml"), dir.resolve("rules.yml"));
    child =
        new Child(
            dir,
            List.of(
                Jvm.program("prometheus").toString(),
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=tsdb",
                "--web.listen-address=" + address),
            Map.of());
  }

  /** The finite values of an instant query. */
  List<Double> values(String query) throws IOException, InterruptedException {
    List<Double> values = new ArrayList<>();
    for (JsonNode series : api("query?query=" + encode(query)).get("result")) {
      String value = series.at("/value/1").asText();
      if (!value.equals("NaN") && !value.endsWith("Inf")) {
        values.add(Double.valueOf(value));
      }
    }
    return values;
  }

  /** Waits until the query has a value. */
  void await(String query) throws IOException, InterruptedException {
    for (int i = 0; i < 1200 && values(query).isEmpty(); i++) {
      Thread.sleep(100);
    }
    assertThat(values(query)).as(query).isNotEmpty();
  }

  List<String> labelValues(String selector, String label) throws IOException, InterruptedException {
    List<String> values = new ArrayList<>();
    api("label/" + label + "/values?match%5B%5D=" + encode(selector))
        .forEach(value -> values.add(value.asText()));
    return values;
  }

  private JsonNode api(String call) throws IOException, InterruptedException {
    child.awaitOutput("Server is ready");
    HttpResponse<String> response = get("http://" + address + "/api/v1/" + call);
    assertThat(response.statusCode()).as("%s: %s", call, response.body()).isEqualTo(200);
    return new ObjectMapper().readTree(response.body()).get("data");
  }

  static HttpResponse<String> get(String url) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  @Override
  public void close() {
    child.close();
  }
}
