package io.rmrscope.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and writes an element of {@code turns}. */
final class TurnsJson {
  private TurnsJson() {}

  static void write(Turns turns, JsonGenerator json) throws IOException {
    json.writeStringField("lock", turns.lock());
    json.writeStringField("pattern", turns.pattern());
    json.writeArrayFieldStart("algorithms");
    for (String algorithm : turns.algorithms()) {
      json.writeString(algorithm);
    }
    json.writeEndArray();
    json.writeNumberField("turnNanos", turns.turnNanos());
    json.writeArrayFieldStart("rounds");
    for (List<Turns.Sample> round : turns.rounds()) {
      json.writeStartArray();
      for (Turns.Sample sample : round) {
        write(sample, json);
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  private static void write(Turns.Sample sample, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeNumberField("nanos", sample.nanos());
    writeIfKnown("acquisitions", sample.acquisitions(), json);
    json.writeNumberField("waitedNanos", sample.waitedNanos());
    writeIfKnown("waitP99Nanos", sample.waitP99Nanos(), json);
    writeIfKnown("holdP50Nanos", sample.holdP50Nanos(), json);
    json.writeEndObject();
  }

  private static void writeIfKnown(String name, @Nullable Long value, JsonGenerator json)
      throws IOException {
    if (value != null) {
      json.writeNumberField(name, value);
    }
  }

  static Turns read(JsonObject turns) {
    List<String> algorithms = turns.require("lock", "algorithms").texts("algorithms");
    if (algorithms.size() < 2 || Set.copyOf(algorithms).size() < algorithms.size()) {
      throw turns.bad("algorithms", "does not name two or more, each once");
    }
    List<List<Turns.Sample>> rounds = turns.listsOfObjects("rounds", TurnsJson::sample);
    for (int i = 0; i < rounds.size(); i++) {
      if (rounds.get(i).size() != algorithms.size()) {
        throw turns.bad(
            "rounds[" + i + "]",
            "does not have one sample for each of the " + algorithms.size() + " algorithms");
      }
    }
    return new Turns(
        turns.text("lock"),
        algorithms,
        turns.count("turnNanos"),
        rounds,
        turns.textOrNull("pattern"));
  }

  private static Turns.Sample sample(JsonObject sample) {
    return new Turns.Sample(
        sample.require("nanos", "waitedNanos").count("nanos"),
        countIfKnown(sample, "acquisitions"),
        sample.count("waitedNanos"),
        countIfKnown(sample, "waitP99Nanos"),
        countIfKnown(sample, "holdP50Nanos"));
  }

  private static @Nullable Long countIfKnown(JsonObject sample, String name) {
    return sample.has(name) ? sample.count(name) : null;
  }
}
