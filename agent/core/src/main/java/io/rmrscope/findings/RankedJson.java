package io.rmrscope.findings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** A report as JSON with what the table shows: its order, its time waited and its findings. */
public final class RankedJson {
  private RankedJson() {}

  public static String of(Report report) throws IOException {
    List<LockReport> locks = new ArrayList<>();
    IdentityHashMap<LockReport, List<Finding>> findings = new IdentityHashMap<>();
    for (Ranked entry : Ranked.costliestFirst(report)) {
      LockReport lock = entry.lock().with(entry.waited());
      locks.add(lock);
      findings.put(lock, entry.findings());
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ReportJson.write(
        report.with(locks),
        (lock, json) -> write(Objects.requireNonNull(findings.get(lock)), json),
        bytes);
    return bytes.toString(UTF_8);
  }

  private static void write(List<Finding> findings, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("findings");
    for (Finding finding : findings) {
      json.writeStartObject();
      json.writeStringField("id", finding.kind().id());
      json.writeBooleanField("problem", finding.kind().problem());
      json.writeStringField("headline", finding.headline());
      json.writeStringField("evidence", finding.evidence());
      json.writeStringField("advice", finding.advice());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
