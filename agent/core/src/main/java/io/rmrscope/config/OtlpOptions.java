package io.rmrscope.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where and how to push over OTLP, from the agent's options and then OpenTelemetry's variables.
 *
 * <p>Those variables may be meant for another exporter in the same JVM. So a fault in one is a
 * {@linkplain #notices notice}, which does not stop a strict start. No message shows a header's
 * value or a URL, either of which may hold a secret.
 */
public final class OtlpOptions {
  private static final String PATH = "v1/metrics";
  private static final String EXPECTED_URL = "expected a URL like http://localhost:4318/v1/metrics";
  private static final String NO_PUSH = "nothing will be pushed";

  private final OtelVariables variables;
  private final List<String> notices = new ArrayList<>();
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> resource = new LinkedHashMap<>();
  private final @Nullable URI endpoint;
  private Duration interval;
  private Duration timeout = Duration.ofSeconds(10);
  private boolean gzip;

  OtlpOptions(Settings settings, OtelVariables variables, Duration interval) {
    this.variables = variables;
    this.interval = interval;
    String given = settings.last("otlp");
    endpoint = given == null ? fromVariables() : fromOption(given, settings);
    if (endpoint != null) {
      readTransport(settings.last("interval") != null);
      readResource();
      addCredentials(endpoint);
    }
    try {
      headers.putAll(parseHeaders(String.join(",", settings.all("otlpHeaders"))));
    } catch (IllegalArgumentException e) {
      settings.rejectUnseen("otlpHeaders", e.getMessage() + "; ignored");
    }
  }

  private static @Nullable URI fromOption(String text, Settings settings) {
    if (text.equalsIgnoreCase("off")) {
      return null;
    }
    URI url = parseUrl(text);
    if (url == null) {
      settings.rejectUnseen("otlp", EXPECTED_URL + "; " + NO_PUSH);
      return null;
    }
    return url.getRawPath().length() <= 1 ? withMetricsPath(url) : url;
  }

  private @Nullable URI fromVariables() {
    String name = variables.exporters("ENDPOINT");
    String text = variables.get(name);
    if (text == null
        || word("OTEL_SDK_DISABLED", "false").equals("true")
        || !word("OTEL_METRICS_EXPORTER", "otlp").contains("otlp")) {
      return null;
    }
    String protocol = variables.exporters("PROTOCOL");
    if (word(protocol, "").equals("grpc")) {
      notices.add(
          protocol
              + " is grpc, and the agent speaks only HTTP, so "
              + NO_PUSH
              + "; give otlp=URL (usually port 4318) or otlp=off");
      return null;
    }
    URI url = parseUrl(text);
    if (url == null) {
      notice(name, EXPECTED_URL + "; " + NO_PUSH);
      return null;
    }
    return name.contains("_METRICS_") ? url : withMetricsPath(url);
  }

  private static @Nullable URI parseUrl(String text) {
    try {
      URI url = new URI(text);
      String scheme = url.getScheme();
      boolean http = "http".equalsIgnoreCase(scheme) || "https".equalsIgnoreCase(scheme);
      return http && url.getRawAuthority() != null ? url : null;
    } catch (URISyntaxException e) {
      return null;
    }
  }

  private static URI withMetricsPath(URI base) {
    String path = base.getRawPath() + (base.getRawPath().endsWith("/") ? "" : "/") + PATH;
    String query = base.getRawQuery() == null ? "" : "?" + base.getRawQuery();
    return URI.create(base.getScheme() + "://" + base.getRawAuthority() + path + query);
  }

  private void readTransport(boolean intervalGiven) {
    timeout = millis(variables.exporters("TIMEOUT"), timeout);
    interval = intervalGiven ? interval : millis("OTEL_METRIC_EXPORT_INTERVAL", interval);
    String compression = variables.exporters("COMPRESSION");
    gzip = word(compression, "none").equals("gzip");
    if (!gzip && !word(compression, "none").equals("none")) {
      notice(compression, "expected gzip or none; using none");
    }
  }

  private Duration millis(String name, Duration fallback) {
    long millis = Numbers.whole(word(name, Long.toString(fallback.toMillis())));
    if (millis < 10 || millis > Duration.ofDays(1).toMillis()) {
      notice(name, "expected milliseconds from 10 to 86400000; using " + fallback.toMillis());
      return fallback;
    }
    return Duration.ofMillis(millis);
  }

  private void readResource() {
    String attributes = variables.get("OTEL_RESOURCE_ATTRIBUTES");
    try {
      resource.putAll(OtelVariables.pairs(attributes == null ? "" : attributes));
    } catch (IllegalArgumentException e) {
      notice("OTEL_RESOURCE_ATTRIBUTES", e.getMessage() + "; ignored");
    }
    resource.values().removeAll(List.of(""));
    String service = variables.get("OTEL_SERVICE_NAME");
    if (service != null) {
      resource.put("service.name", service);
    }
  }

  private void addCredentials(URI url) {
    String name = variables.exporters("HEADERS");
    String text = variables.get(name);
    String theirs = variables.get(variables.exporters("ENDPOINT"));
    URI meantFor = theirs == null ? null : parseUrl(theirs);
    if (text != null && meantFor != null && !host(meantFor).equalsIgnoreCase(host(url))) {
      notices.add(name + " is not sent, since otlp= names another host than its endpoint does");
    } else if (text != null) {
      try {
        headers.putAll(parseHeaders(text));
      } catch (IllegalArgumentException e) {
        notice(name, e.getMessage() + "; ignored");
      }
    }
    String login = login(url);
    if (!login.isEmpty()) {
      headers.put(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }
  }

  /** {@code URI} finds neither a user nor a host where the host's name has an underscore. */
  private static String login(URI url) {
    return url.getAuthority().substring(0, Math.max(0, url.getAuthority().lastIndexOf('@')));
  }

  private static String hostAndPort(URI url) {
    return url.getRawAuthority().substring(url.getRawAuthority().lastIndexOf('@') + 1);
  }

  private static String host(URI url) {
    String both = hostAndPort(url);
    int colon = both.lastIndexOf(':');
    return colon > both.lastIndexOf(']') ? both.substring(0, colon) : both;
  }

  private static Map<String, String> parseHeaders(String text) {
    Map<String, String> parsed = OtelVariables.pairs(text);
    for (Map.Entry<String, String> header : parsed.entrySet()) {
      if (!isAscii(header.getKey(), " \"(),/:;<>?@[\\]{}")) {
        throw new IllegalArgumentException("expected NAME=VALUE, like Authorization=Bearer TOKEN");
      } else if (!isAscii(header.getValue(), "")) {
        throw new IllegalArgumentException("a value has a line break or is not ASCII");
      }
    }
    return parsed;
  }

  private static boolean isAscii(String text, String without) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || without.indexOf(c) >= 0) {
        return false;
      }
    }
    return true;
  }

  private String word(String name, String fallback) {
    String text = variables.get(name);
    return text == null ? fallback : text.toLowerCase(Locale.ROOT);
  }

  private void notice(String variable, String why) {
    notices.add("bad value for " + variable + ": " + why);
  }

  /** The URL to post to, or null for no pushes. It may hold a secret: show the {@link #target}. */
  public @Nullable URI endpoint() {
    return endpoint;
  }

  /** The collector's host and port. */
  public String target() {
    return endpoint == null ? "" : hostAndPort(endpoint);
  }

  /** The headers to add to each request. */
  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  /** The texts that no message may show. */
  public List<String> secrets() {
    List<String> secrets = new ArrayList<>(headers.values());
    if (endpoint != null) {
      secrets.add(login(endpoint));
      secrets.add(endpoint.getRawAuthority().replace(target(), "").replace("@", ""));
      if (endpoint.getQuery() != null) {
        secrets.addAll(List.of(endpoint.getQuery(), endpoint.getRawQuery()));
      }
    }
    return secrets;
  }

  /** The attributes that say who is pushing, where the user has given them. */
  public Map<String, String> resource() {
    return Collections.unmodifiableMap(resource);
  }

  /** The time between pushes. */
  public Duration interval() {
    return interval;
  }

  /** How long to wait for a connection, and for an answer. */
  public Duration timeout() {
    return timeout;
  }

  /** Whether to compress requests. */
  public boolean gzip() {
    return gzip;
  }

  /** The file named by {@code CERTIFICATE}, {@code CLIENT_CERTIFICATE} or {@code CLIENT_KEY}. */
  public @Nullable String pemFile(String setting) {
    return variables.get(variables.exporters(setting));
  }

  /** A message for each of OpenTelemetry's variables that cannot be followed. */
  public List<String> notices() {
    return List.copyOf(notices);
  }
}
