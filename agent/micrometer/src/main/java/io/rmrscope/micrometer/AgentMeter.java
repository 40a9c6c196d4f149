package io.rmrscope.micrometer;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One of the agent's meters, without its values. {@code Entry.meters} in the agent says what each
 * part means.
 */
record AgentMeter(
    String name,
    String type,
    String description,
    @Nullable String unit,
    Map<String, String> tags,
    List<Double> bounds,
    long since) {

  @SuppressWarnings("unchecked") // The agent's contract.
  static AgentMeter of(Map<String, Object> fields) {
    return new AgentMeter(
        (String) field(fields, "name"),
        (String) field(fields, "type"),
        (String) field(fields, "description"),
        (String) fields.get("unit"),
        (Map<String, String>) field(fields, "tags"),
        (List<Double>) fields.getOrDefault("bounds", List.of()),
        (Long) field(fields, "since"));
  }

  static double[] values(Map<String, Object> fields) {
    return (double[]) field(fields, "values");
  }

  private static Object field(Map<String, Object> fields, String name) {
    return Objects.requireNonNull(fields.get(name), name);
  }
}
