package io.rmrscope.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.text.Decoding;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * OpenTelemetry's environment variables. As in its Java SDK, a system property such as {@code
 * otel.service.name} takes the place of its variable, and an empty value is no value.
 */
final class OtelVariables {
  private final Map<String, String> values = new HashMap<>();

  OtelVariables(Properties properties, Map<String, String> environment) {
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      put(variable.getKey(), variable.getValue());
    }
    for (String name : properties.stringPropertyNames()) {
      if (name.startsWith("otel.")) {
        put(name.toUpperCase(Locale.ROOT).replace('.', '_'), properties.getProperty(name, ""));
      }
    }
  }

  private void put(String name, String value) {
    if (name.startsWith("OTEL_") && !OptionText.unquote(value).isEmpty()) {
      values.put(name, OptionText.unquote(value));
    }
  }

  @Nullable String get(String name) {
    return values.get(name);
  }

  /** The name of an exporter's setting: the one for metrics if it is set, else the general one. */
  String exporters(String setting) {
    String forMetrics = "OTEL_EXPORTER_OTLP_METRICS_" + setting;
    return values.containsKey(forMetrics) ? forMetrics : "OTEL_EXPORTER_OTLP_" + setting;
  }

  /**
   * Reads {@code name=value,name=value}, with percent-encoded values.
   *
   * @throws IllegalArgumentException with a message that shows none of the text
   */
  static Map<String, String> pairs(String text) {
    Map<String, String> pairs = new LinkedHashMap<>();
    String[] items = text.split(",", -1);
    for (int i = 0; i < items.length; i++) {
      int equals = items[i].indexOf('=');
      String name = Decoding.trim(items[i].substring(0, Math.max(0, equals)));
      if (!name.isEmpty()) {
        pairs.put(name, decode(OptionText.unquote(items[i].substring(equals + 1))));
      } else if (!Decoding.trim(items[i]).isEmpty()) {
        throw new IllegalArgumentException("item " + (i + 1) + " is not NAME=VALUE");
      }
    }
    return pairs;
  }

  /** Unlike in a form, a plus sign is itself: base64 has them. */
  private static String decode(String value) {
    try {
      return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException showsTheValue) {
      throw new IllegalArgumentException("a % sign is not written as %25");
    }
  }
}
