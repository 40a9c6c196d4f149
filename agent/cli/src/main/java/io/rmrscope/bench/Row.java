package io.rmrscope.bench;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The result at one point.
 *
 * @param nanos per critical section: the median of the untraced JVMs
 * @param forks how many of those there were
 * @param passages how many were traced for the RMRs
 */
record Row(
    String algorithm,
    int threads,
    int steps,
    double nanos,
    double nanosMin,
    double nanosMax,
    int forks,
    long passages,
    List<Rmrs> rmrs) {

  /** The models that every trace has, in the order of {@code rmrs}. */
  static final List<Model> MODELS = Model.REQUIRED;

  /** RMRs per passage in one model. */
  record Rmrs(String model, double mean, long max) {}

  static Row of(Grid.Point point, List<Double> times, LockReport.Rmr rmr) {
    double[] nanos = times.stream().mapToDouble(Double::doubleValue).toArray();
    return new Row(
        point.algorithm(),
        point.threads(),
        point.steps(),
        StatUtils.percentile(nanos, 50),
        StatUtils.min(nanos),
        StatUtils.max(nanos),
        nanos.length,
        rmr.dsm().getTotalCount(),
        MODELS.stream()
            .map(m -> new Rmrs(m.id(), rmr.get(m).getMean(), rmr.get(m).getMaxValue()))
            .toList());
  }
}
