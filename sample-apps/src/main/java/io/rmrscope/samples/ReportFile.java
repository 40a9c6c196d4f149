package io.rmrscope.samples;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Predicate;

/** Reads the agent's report as any script would: by its documented JSON names. */
public record ReportFile(Path path, JsonNode json) {
  /** Reads a report. One from an agent that had turned tracing off is refused. */
  public static ReportFile read(Path path) throws IOException {
    JsonNode json = new ObjectMapper().readTree(path.toFile());
    if (!json.requiredAt("/agent/tracing").asBoolean()) {
      throw new IOException("the agent stopped tracing: " + json.get("agent"));
    }
    return new ReportFile(path, json);
  }

  /** The most acquired of the locks whose name starts with {@code prefix}. */
  public JsonNode named(String prefix) {
    return busiest(prefix, lock -> lock.path("name").asText().startsWith(prefix));
  }

  /** The most acquired of the locks that use this algorithm of the library. */
  public JsonNode using(String algorithm) {
    return busiest(algorithm, lock -> lock.path("algorithm").asText().equals(algorithm));
  }

  /** The most acquired of the locks of this class. */
  public JsonNode ofType(String type) {
    return busiest(type, lock -> lock.path("type").asText().equals(type));
  }

  private JsonNode busiest(String wanted, Predicate<JsonNode> matches) {
    return json.required("locks")
        .valueStream()
        .filter(matches.and(lock -> lock.path("traced").asLong() > 0 && lock.hasNonNull("rmr")))
        .max(Comparator.comparingLong(lock -> lock.path("acquisitions").asLong()))
        .orElseThrow(() -> new IllegalStateException(path + " has nothing traced for " + wanted));
  }
}
