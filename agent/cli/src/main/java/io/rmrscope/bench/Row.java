package io.rmrscope.bench;

import io.rmrscope.report.LockReport;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The result at one point.
 *
 * @param nanos per critical section: the median of the untraced JVMs
 * @param passages how many were traced for the RMRs
 */
record Row(
    String algorithm,
    int threads,
    int steps,
    double nanos,
    double nanosMin,
    double nanosMax,
    long passages,
    double dsmMean,
    long dsmMax,
    double ccMean,
    long ccMax) {

  static Row of(Grid.Point point, List<Double> times, LockReport.Rmr rmr) {
    double[] nanos = times.stream().mapToDouble(Double::doubleValue).toArray();
    return new Row(
        point.algorithm(),
        point.threads(),
        point.steps(),
        StatUtils.percentile(nanos, 50),
        StatUtils.min(nanos),
        StatUtils.max(nanos),
        rmr.dsm().getTotalCount(),
        rmr.dsm().getMean(),
        rmr.dsm().getMaxValue(),
        rmr.cc().getMean(),
        rmr.cc().getMaxValue());
  }
}
