package io.rmrscope.ab;

import static java.util.stream.Collectors.joining;

import io.rmrscope.compare.Rules;
import io.rmrscope.compare.Speed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The algorithms' speeds by one measure.
 *
 * @param values each algorithm's geometric mean over the rounds, where higher is faster
 * @param leads the gaps that are more than noise, those of the fastest algorithm first
 */
record Measure(String name, Map<String, Double> values, List<Lead> leads) {

  record Lead(String faster, String slower) {
    Lead reversed() {
      return new Lead(slower, faster);
    }
  }

  /** Tests every pair. {@code speeds} are in the order of {@code labels}. */
  static Measure of(String name, List<String> labels, List<Speed> speeds, Rules rules, int tests) {
    Map<String, Double> values = new LinkedHashMap<>();
    labels.forEach(label -> values.put(label, speeds.get(labels.indexOf(label)).mean()));
    List<Lead> leads = new ArrayList<>();
    List<String> order = order(values);
    for (int i = 0; i < order.size(); i++) {
      Speed speed = speeds.get(labels.indexOf(order.get(i)));
      for (String slower : order.subList(i + 1, order.size())) {
        if (speed.beats(speeds.get(labels.indexOf(slower)), rules, tests)) {
          leads.add(new Lead(order.get(i), slower));
        }
      }
    }
    return new Measure(name, values, leads);
  }

  static int pairs(int algorithms) {
    return algorithms * (algorithms - 1) / 2;
  }

  /** By the means alone, noise included. */
  List<String> order() {
    return order(values);
  }

  private static List<String> order(Map<String, Double> values) {
    return values.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** As much of the order as the runs show: {@code a > b > c}, or {@code a > b, c}. */
  String shownOrder() {
    if (leads.isEmpty()) {
      return "none";
    } else if (leads.size() == pairs(values.size())) {
      return String.join(" > ", order());
    }
    return shown(leads);
  }

  static String shown(List<Lead> leads) {
    Map<String, String> beaten = new LinkedHashMap<>();
    leads.forEach(lead -> beaten.merge(lead.faster, lead.slower, (x, y) -> x + ", " + y));
    return beaten.entrySet().stream()
        .map(entry -> entry.getKey() + " > " + entry.getValue())
        .collect(joining("; "));
  }
}
