package io.rmrscope.stretch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import java.io.IOException;
import java.util.List;

/**
 * A stretch of a run under the report file's names. What is known only for the whole run is left
 * out, histograms included, so no command takes it for a report.
 */
public final class StretchJson {
  private StretchJson() {}

  public static String of(Stretch stretch, Report clipped) throws IOException {
    List<StretchFigures> rows = stretch.figures(clipped);
    Report ordered = clipped.with(rows.stream().map(StretchFigures::lock).toList());
    ObjectNode root = (ObjectNode) new ObjectMapper().readTree(ReportJson.toBytes(ordered));
    JsonNode locks = root.path("locks");
    root.retain("format", "mode", "nodes", "arm", "run", "agent", "blindSpots");
    ArrayNode notices =
        root.putObject("stretch")
            .put("fromMillis", stretch.fromMillis())
            .put("toMillis", stretch.toMillis())
            .putArray("notices");
    stretch.notices().forEach(notices::add);
    for (int i = 0; i < rows.size(); i++) {
      rewrite((ObjectNode) locks.path(i), rows.get(i));
    }
    return root.set("locks", locks) + "\n";
  }

  private static void rewrite(ObjectNode lock, StretchFigures row) {
    JsonNode slices = lock.path("slices");
    lock.retain("name", "type", "algorithm", "access", "kind", "aliases", "contendedOnly")
        .put("acquisitions", row.acquisitions())
        .put("traced", row.traced())
        .put("waitedNanos", row.waitedNanos())
        .put("waitedEstimated", row.waitedEstimated());
    if (row.lock().rmr() == null) {
      lock.putNull("rmr");
    } else {
      ObjectNode rmr = lock.putObject("rmr");
      Model.ALL.forEach(model -> putMean(rmr, model.id(), row.meanRmrs(model)));
    }
    putMean(lock, "waitNanos", row.meanWaitNanos());
    putMean(lock, "holdNanos", row.meanHoldNanos());
    lock.set("slices", slices);
  }

  private static void putMean(ObjectNode parent, String name, double mean) {
    if (Double.isNaN(mean)) {
      parent.putNull(name);
    } else {
      parent.putObject(name).put("mean", mean);
    }
  }
}
