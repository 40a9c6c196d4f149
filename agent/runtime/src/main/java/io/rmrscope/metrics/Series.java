package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind one meter. Its tally changes with the next reading.
 *
 * @param buckets null except for a histogram
 */
record Series(Meter.Id id, @Nullable Buckets buckets, Tally tally) {}
