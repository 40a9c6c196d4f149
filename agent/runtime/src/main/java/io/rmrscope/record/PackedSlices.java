package io.rmrscope.record;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Varints;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A list of slices in a tenth of the room that their objects would take. It is immutable, so a
 * report holds it as it is. Fairness is kept to four places.
 */
final class PackedSlices extends AbstractList<Slice> {
  static final PackedSlices EMPTY = new PackedSlices(new byte[0], new char[0]);

  private static final double FAIRNESS_STEPS = 10_000;

  private final byte[] bytes;

  /** Where each slice starts. */
  private final char[] starts;

  private PackedSlices(byte[] bytes, char[] starts) {
    this.bytes = bytes;
    this.starts = starts;
  }

  PackedSlices plus(Slice slice) {
    Varints.Writer out = new Varints.Writer(bytes, 160);
    out.write(slice.offsetMillis(), slice.durationMillis(), slice.acquisitions(), slice.traced());
    ModelCounts sums = slice.rmrSums();
    out.write(sums.has(Model.LINE) ? sums.get(Model.LINE) + 1 : 0);
    Model.REQUIRED.forEach(model -> out.write(sums.get(model)));
    Percentiles holds = slice.holdNanos();
    out.write(
        slice.waitNanosSum(),
        slice.holdNanosSum(),
        slice.threads(),
        Math.round((1 - Math.min(1, slice.fairness())) * FAIRNESS_STEPS),
        holds == null ? 0 : holds.p50() + 1,
        holds == null ? 0 : holds.p90() - holds.p50(),
        holds == null ? 0 : holds.p99() - holds.p90(),
        Objects.requireNonNullElse(slice.waitedNanos(), 0L));
    char[] more = Arrays.copyOf(starts, starts.length + 1);
    more[starts.length] = (char) bytes.length;
    return new PackedSlices(out.toBytes(), more);
  }

  PackedSlices withoutLast() {
    int last = starts.length - 1;
    return new PackedSlices(Arrays.copyOf(bytes, starts[last]), Arrays.copyOf(starts, last));
  }

  @Override
  public Slice get(int index) {
    Varints.Reader in = new Varints.Reader(bytes, starts[index]);
    return new Slice(
        in.next(),
        in.next(),
        in.next(),
        in.next(),
        readSums(in),
        in.next(),
        in.next(),
        (int) in.next(),
        (FAIRNESS_STEPS - (double) in.next()) / FAIRNESS_STEPS,
        readHolds(in),
        in.next());
  }

  private static ModelCounts readSums(Varints.Reader in) {
    long line = in.next() - 1;
    return ModelCounts.of(
        line < 0 ? Model.REQUIRED : Model.ALL, model -> model == Model.LINE ? line : in.next());
  }

  private static @Nullable Percentiles readHolds(Varints.Reader in) {
    long p50 = in.next() - 1;
    long p90 = p50 + in.next();
    long p99 = p90 + in.next();
    return p50 < 0 ? null : new Percentiles(p50, p90, p99);
  }

  @Override
  public int size() {
    return starts.length;
  }
}
