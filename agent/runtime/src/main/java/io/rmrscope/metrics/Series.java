package io.rmrscope.metrics;

import java.util.Map;
import java.util.TreeMap;

/** One meter with one set of labels. Its tally changes with the next reading. */
record Series(Meter meter, Map<String, String> labels, Tally tally) {
  static Map<String, String> join(Map<String, String> labels, Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(labels);
    all.putAll(more);
    return all;
  }
}
