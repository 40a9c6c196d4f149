package io.rmrscope.compare;

import io.rmrscope.findings.Culprit;
import io.rmrscope.report.Blame;
import io.rmrscope.report.Frames;
import io.rmrscope.report.Share;
import io.rmrscope.report.Stacks;
import io.rmrscope.report.Units;
import io.rmrscope.text.Unqualified;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The method that, by holding a lock, added most to its time waited from side A to side B.
 *
 * @param holder as a report names it: {@code reload (Config.java:71)}
 * @param isNew whether side A lacks the lock, or has enough holders' stacks and none of this method
 * @param shareA of the time waited in A, or null where A's reports have no blame
 * @param newCall what it mostly calls under the lock, if it was never seen there in A
 * @param stacks how many sampled stacks side B's shares rest on
 */
public record Suspect(
    String holder,
    boolean isNew,
    @Nullable Double shareA,
    double shareB,
    @Nullable String newCall,
    long stacks) {

  /** A method with less of the blame is one of many. */
  private static final double MIN_SHARE = 0.1;

  /** With fewer stacks, a side can have missed a method that held the lock all along. */
  private static final int MIN_STACKS = 20;

  /** With fewer, one stray stack can have the largest share. */
  private static final int MIN_STACKS_TO_NAME = 5;

  /** Null if no method's blame grew, or too few stacks were taken to tell. */
  static @Nullable Suspect of(List<LockRun> a, List<LockRun> b) {
    long stacksB = blames(b).mapToLong(Blame::holderStacks).sum();
    if (stacksB < MIN_STACKS_TO_NAME) {
      return null;
    }
    List<Share> earlier = holders(a);
    Map<String, Culprit> before =
        Culprit.byMethod(earlier).stream()
            .filter(Culprit::isCode)
            .collect(Collectors.toMap(Suspect::method, culprit -> culprit, (x, y) -> x));
    boolean known =
        a.stream().allMatch(run -> run.report().blindSpots() != null) || !earlier.isEmpty();
    long stacks = blames(a).mapToLong(Blame::holderStacks).sum();
    boolean seenWell = stacks >= MIN_STACKS || a.stream().noneMatch(LockRun::used);
    Comparator<Culprit> byRise =
        Comparator.comparingDouble(now -> rate(now, b) - rate(before.get(method(now)), a));
    return Culprit.byMethod(holders(b)).stream()
        .filter(now -> now.isCode() && now.share() >= MIN_SHARE)
        .filter(now -> rate(now, b) > rate(before.get(method(now)), a))
        .max(byRise)
        .map(
            now -> {
              Culprit then = before.get(method(now));
              return new Suspect(
                  now.text(),
                  known && seenWell && then == null,
                  known ? Double.valueOf(then == null ? 0 : then.share()) : null,
                  now.share(),
                  newCall(then == null ? List.of() : then.shares(), now),
                  stacksB);
            })
        .orElse(null);
  }

  String sentence() {
    String before =
        isNew || shareA == null
            ? ""
            : shareA == 0 ? ", and not seen in A" : ", and " + percent(shareA) + " in A";
    String call =
        newCall == null
            ? ""
            : (shareA != null && shareA > 0 ? " New under the lock: " : " Mostly in ")
                + newCall
                + ".";
    return "%s: %s, %s of the waiting in B%s.%s%s"
        .formatted(
            isNew ? "New holder" : "Holder",
            holder,
            percent(shareB),
            before,
            call,
            stacks < MIN_STACKS ? " That rests on only " + stacks + " stacks." : "");
  }

  private static String percent(double share) {
    return Units.percent(Math.max(1, Math.rint(100 * share)) / 100);
  }

  private static Stream<Blame> blames(List<LockRun> runs) {
    return runs.stream()
        .flatMap(run -> run.entries().stream())
        .flatMap(entry -> Stream.ofNullable(entry.blame()));
  }

  private static List<Share> holders(List<LockRun> runs) {
    return blames(runs).flatMap(blame -> blame.holders().stream()).toList();
  }

  private static double rate(@Nullable Culprit culprit, List<LockRun> runs) {
    double millis = runs.stream().mapToDouble(run -> run.report().run().durationMillis()).sum();
    return culprit == null ? 0 : (double) culprit.nanos() / Math.max(1, millis);
  }

  /** The outermost call under the lock that is new, if it has over half of the method's blame. */
  private static @Nullable String newCall(List<Share> then, Culprit now) {
    Set<String> seen =
        then.stream()
            .flatMap(share -> share.stack().stream())
            .map(Suspect::method)
            .collect(Collectors.toSet());
    Map<String, Long> calls =
        now.shares().stream()
            .flatMap(
                share ->
                    Stacks.fromCaller(share.stack()).stream()
                        .map(Suspect::method)
                        .takeWhile(frame -> !frame.equals(method(now)))
                        .filter(frame -> !seen.contains(frame) && !frame.equals(Frames.OMITTED))
                        .reduce((inner, outer) -> outer)
                        .map(frame -> Map.entry(frame, share.nanos()))
                        .stream())
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Long::sum));
    return calls.entrySet().stream()
        .filter(call -> call.getValue() > now.nanos() / 2)
        .map(call -> Unqualified.name(call.getKey()))
        .findFirst()
        .orElse(null);
  }

  private static String method(Culprit culprit) {
    return method(Objects.requireNonNull(culprit.site()).frame());
  }

  /** A build moves lines, and numbers lambdas afresh. */
  private static String method(String frame) {
    return Frames.withoutLine(frame).replaceFirst("(\\.lambda\\$\\w+)\\$\\d+$", "$1");
  }
}
