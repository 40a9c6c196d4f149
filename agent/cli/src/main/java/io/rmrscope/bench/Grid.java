package io.rmrscope.bench;

import static java.util.stream.Collectors.joining;

import io.rmrscope.locks.WaitPolicy;
import java.util.ArrayList;
import java.util.List;

/** Every combination of these algorithms, thread counts and critical-section lengths. */
record Grid(
    List<String> algorithms,
    List<Integer> threads,
    List<Integer> steps,
    int millis,
    WaitPolicy policy) {

  record Point(String algorithm, int threads, int steps) {}

  List<Point> points() {
    List<Point> points = new ArrayList<>();
    for (int length : steps) {
      for (String algorithm : algorithms) {
        threads.forEach(count -> points.add(new Point(algorithm, count, length)));
      }
    }
    return points;
  }

  Grid only(String algorithm) {
    return new Grid(List.of(algorithm), threads, steps, millis, policy);
  }

  Grid only(int count, int length) {
    return new Grid(algorithms, List.of(count), List.of(length), millis, policy);
  }

  /** The arguments of a {@link WorkerCommand}, which {@link #parse} reads. */
  List<String> arguments() {
    return List.of(list(algorithms), list(threads), list(steps), "" + millis, policy.name());
  }

  static Grid parse(List<String> arguments) {
    return new Grid(
        List.of(arguments.get(0).split(",", -1)),
        numbers(arguments.get(1)),
        numbers(arguments.get(2)),
        Integer.parseInt(arguments.get(3)),
        WaitPolicy.valueOf(arguments.get(4)));
  }

  private static String list(List<?> values) {
    return values.stream().map(String::valueOf).collect(joining(","));
  }

  private static List<Integer> numbers(String list) {
    return List.of(list.split(",", -1)).stream().map(Integer::valueOf).toList();
  }
}
