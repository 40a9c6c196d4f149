package io.rmrscope.report;

import io.rmrscope.text.JdkClasses;
import io.rmrscope.text.Libraries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the frames of a stack that are worth reading. Stacks have their innermost frame first. */
public final class Stacks {
  private static final List<String> PLUMBING =
      List.of(
          "java.util.concurrent.locks.",
          "jdk.internal.misc.",
          "jdk.internal.vm.",
          "sun.misc.Unsafe.",
          "java.lang.System$",
          "java.lang.VirtualThread.park",
          "java.lang.VirtualThread.yield",
          "java.util.concurrent.Semaphore$",
          "io.rmrscope.locks.");

  private Stacks() {}

  /**
   * At most {@code frames} of the frames, in order, with {@link Frames#OMITTED} for each gap. The
   * innermost one says what the thread was doing, and the application's own say why.
   */
  public static List<String> shorten(List<String> stack, int frames) {
    if (stack.size() <= frames) {
      return stack;
    }
    int top = stack.size() - fromCaller(stack).size();
    Set<Integer> kept =
        IntStream.range(0, stack.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> rank(stack, i, top)))
            .limit(frames)
            .collect(Collectors.toSet());
    List<String> shortened = new ArrayList<>();
    for (int i = 0; i < stack.size(); i++) {
      String frame = kept.contains(i) ? stack.get(i) : Frames.OMITTED;
      boolean sameGap =
          frame.equals(Frames.OMITTED)
              && !shortened.isEmpty()
              && shortened.get(shortened.size() - 1).equals(Frames.OMITTED);
      if (!sameGap) {
        shortened.add(frame);
      }
    }
    return List.copyOf(shortened);
  }

  /** The innermost frame of the application, or else of a library, or else of the JDK. */
  public static Optional<String> nearestToApplication(List<String> stack) {
    return Stream.<Predicate<String>>of(
            Stacks::isApplication,
            frame -> !isPlumbing(frame) && !JdkClasses.mayContain(frame),
            frame -> !isPlumbing(frame))
        .flatMap(wanted -> stack.stream().filter(wanted).limit(1))
        .findFirst();
  }

  /** The innermost frame that is no part of taking a lock or of parking. */
  public static Optional<String> caller(List<String> stack) {
    return fromCaller(stack).stream().findFirst();
  }

  /** Without the innermost frames, which only take a lock or park. */
  public static List<String> fromCaller(List<String> stack) {
    return stack.stream().dropWhile(Stacks::isPlumbing).toList();
  }

  /** Whether people wrote this frame's class for this application, as they did not a proxy. */
  public static boolean isApplication(String frame) {
    String className = Frames.classOf(frame);
    return Libraries.isApplication(className) && !className.contains("$$");
  }

  /** Lower is kept first. */
  private static int rank(List<String> stack, int index, int top) {
    String frame = stack.get(index);
    if (index == top) {
      return 0;
    } else if (isApplication(frame)) {
      return 1;
    } else if (isPlumbing(frame)) {
      return 4;
    }
    boolean calledByApplication = index + 1 < stack.size() && isApplication(stack.get(index + 1));
    return calledByApplication ? 2 : 3;
  }

  private static boolean isPlumbing(String frame) {
    return frame.equals(Frames.OMITTED) || PLUMBING.stream().anyMatch(frame::startsWith);
  }
}
