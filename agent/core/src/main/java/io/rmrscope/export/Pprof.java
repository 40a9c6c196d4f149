package io.rmrscope.export;

import io.rmrscope.report.Frames;
import io.rmrscope.report.Report;
import io.rmrscope.text.Printable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;

/**
 * A report as a pprof profile, with a sample type for holders and one for waiters. Each stack has
 * its lock at the root, and as a label. The numbers are those of the fields in profile.proto.
 */
public final class Pprof {
  private static final int MAPPING_ID = 1;

  private final Protobuf profile = new Protobuf();
  private final Map<String, Integer> strings = new LinkedHashMap<>(Map.of("", 0));
  private final Map<String, Integer> functions = new LinkedHashMap<>();
  private final Map<Location, Integer> locations = new LinkedHashMap<>();

  private record Location(int function, int line) {}

  private Pprof() {}

  /** The content of the file, which is compressed. */
  public static byte[] of(Report report) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(new Pprof().write(report));
    }
    return bytes.toByteArray();
  }

  private byte[] write(Report report) {
    for (Viewpoint viewpoint : Viewpoint.values()) {
      profile.message(1, new Protobuf().varint(1, name(viewpoint)).varint(2, text("nanoseconds")));
      viewpoint.of(report).forEach(sample -> profile.message(2, sample(viewpoint, sample)));
    }
    // A mapping that has its functions keeps pprof from looking for a binary to symbolize.
    profile.message(
        3, new Protobuf().varint(1, MAPPING_ID).varint(5, text("java")).varint(7, 1).varint(9, 1));
    locations.forEach(
        (location, id) -> {
          Protobuf line = new Protobuf().varint(1, location.function()).varint(2, location.line());
          profile.message(4, new Protobuf().varint(1, id).varint(2, MAPPING_ID).message(4, line));
        });
    functions.forEach(
        (name, id) -> profile.message(5, new Protobuf().varint(1, id).varint(2, text(name))));
    profile.varint(9, TimeUnit.MILLISECONDS.toNanos(report.run().startMillis()));
    profile.varint(10, TimeUnit.MILLISECONDS.toNanos(report.run().durationMillis()));
    profile.varint(14, name(Viewpoint.HOLDERS));
    strings.keySet().forEach(text -> profile.string(6, text));
    return profile.toBytes();
  }

  private Protobuf sample(Viewpoint viewpoint, Viewpoint.Sample sample) {
    Protobuf message = new Protobuf();
    for (String frame : sample.frames()) {
      message.varint(1, location(Frames.withoutLine(frame), Math.max(0, Frames.lineOf(frame))));
    }
    message.varint(1, location(sample.lock(), 0));
    for (Viewpoint type : Viewpoint.values()) {
      message.varint(2, type == viewpoint ? sample.nanos() : 0);
    }
    return message.message(
        3, new Protobuf().varint(1, text("lock")).varint(2, text(sample.lock())));
  }

  private int location(String name, int line) {
    int function = functions.computeIfAbsent(name, key -> functions.size() + 1);
    return locations.computeIfAbsent(new Location(function, line), key -> locations.size() + 1);
  }

  private int name(Viewpoint viewpoint) {
    return text(viewpoint.name().toLowerCase(Locale.ROOT));
  }

  /** Readers print these on a terminal as they are. */
  private int text(String text) {
    return strings.computeIfAbsent(Printable.of(text), key -> strings.size());
  }
}
