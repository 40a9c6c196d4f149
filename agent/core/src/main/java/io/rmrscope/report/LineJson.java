package io.rmrscope.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rmrscope.report.Transfers.Between;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/** Reads and writes the fields that come with the {@code line} model. */
final class LineJson {
  private LineJson() {}

  static void write(LineModel model, JsonGenerator json) throws IOException {
    json.writeStringField("kind", model.nodes());
    json.writeNumberField("bytes", model.bytes());
    json.writeObjectFieldStart("transferNanos");
    for (Map.Entry<Distance, Double> cost : model.transferNanos().entrySet()) {
      json.writeNumberField(cost.getKey().id(), cost.getValue());
    }
    json.writeEndObject();
    json.writeBooleanField("measured", model.measured());
  }

  static LineModel model(JsonObject line) {
    JsonObject costs = line.object("transferNanos");
    Map<Distance, Double> nanos = new EnumMap<>(Distance.class);
    for (Distance distance : Distance.values()) {
      if (costs.has(distance.id())) {
        nanos.put(distance, costs.amount(distance.id()));
      }
    }
    return new LineModel(
        line.oneOf("kind", "thread", "numa", "cache", "manual"),
        line.smallCount("bytes"),
        nanos,
        line.flag("measured", true));
  }

  /** As fields of the entry. */
  static void write(Transfers transfers, JsonGenerator json) throws IOException {
    json.writeNumberField("transferNanos", transfers.nanos());
    json.writeNumberField("falseSharingNanos", transfers.falseSharingNanos());
    json.writeArrayFieldStart("falseSharing");
    for (Transfers.Pair pair : transfers.pairs()) {
      json.writeStartObject();
      json.writeStringField("variable", pair.variable());
      json.writeStringField("otherLock", pair.otherLock());
      json.writeStringField("otherVariable", pair.otherVariable());
      json.writeStringField("between", pair.between().id());
      json.writeNumberField("passages", pair.passages());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static Transfers transfers(JsonObject lock) {
    return new Transfers(
        lock.amount("transferNanos"),
        lock.amount("falseSharingNanos"),
        lock.objects("falseSharing", LineJson::pair));
  }

  private static Transfers.Pair pair(JsonObject pair) {
    return new Transfers.Pair(
        pair.text("variable"),
        pair.text("otherLock"),
        pair.text("otherVariable"),
        pair.oneOf("between", Between.values(), Between::id),
        pair.count("passages"));
  }
}
