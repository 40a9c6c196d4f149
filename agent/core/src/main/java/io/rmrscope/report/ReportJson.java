package io.rmrscope.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rmrscope.text.Causes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The report file format, which docs/report-format.md describes. */
public final class ReportJson {
  /** The format that is written, and the newest that is read. */
  public static final int FORMAT = 1;

  /** The largest report that is read. */
  public static final int MAX_BYTES = 256 << 20;

  /** Writes fields that are derived from an entry, and that reading ignores. */
  public interface ExtraFields {
    void write(LockReport lock, JsonGenerator json) throws IOException;
  }

  private ReportJson() {}

  /**
   * Reads a file.
   *
   * @throws BadReportException if it cannot be read or is no report
   */
  public static Report read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      checkSize(Files.size(file), file.toString());
      return parse(in.readNBytes(MAX_BYTES + 1), file.toString());
    } catch (IOException e) {
      throw new BadReportException(file + ": " + Causes.of(e), e);
    }
  }

  /**
   * Reads a report in any Unicode encoding. Unknown fields are ignored.
   *
   * @param source the file or address, for messages
   * @throws BadReportException if the bytes are no report
   */
  public static Report parse(byte[] bytes, String source) {
    checkSize(bytes.length, source);
    try {
      return new ReportReader().read(JsonObject.parse(bytes));
    } catch (BadReportException e) {
      throw new BadReportException(source + ": " + e.getMessage(), e);
    }
  }

  /** The report as JSON in UTF-8. */
  public static byte[] toBytes(Report report) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(report, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes the report as JSON in UTF-8, a little at a time, and leaves {@code out} open. */
  public static void write(Report report, OutputStream out) throws IOException {
    write(report, (lock, json) -> {}, out);
  }

  /** As {@link #write(Report, OutputStream)}, with more fields at the end of each entry. */
  public static void write(Report report, ExtraFields extra, OutputStream out) throws IOException {
    ReportWriter.write(report, extra, out);
  }

  private static void checkSize(long bytes, String source) {
    if (bytes > MAX_BYTES) {
      throw new BadReportException(
          source + ": too large: a report may have at most " + (MAX_BYTES >> 20) + " MiB");
    }
  }
}
