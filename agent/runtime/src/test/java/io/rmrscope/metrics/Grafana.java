package io.rmrscope.metrics;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How Grafana's Prometheus data source fills in a query. */
final class Grafana {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)[^}]*}|\\$(\\w+)");

  private Grafana() {}

  /**
   * Replaces the variables, and then those that the result seems to hold: {@code
   * applyTemplateVariables} does so before and after it adds ad hoc filters. Unknown names stay.
   */
  static String interpolate(String query, Map<String, String> values) {
    return replace(replace(query, values), values);
  }

  private static String replace(String text, Map<String, String> values) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found -> {
              String name = found.group(found.group(1) == null ? 2 : 1);
              return Matcher.quoteReplacement(values.getOrDefault(name, found.group()));
            });
  }
}
