package io.rmrscope.page;

import io.rmrscope.report.Stacks;
import io.rmrscope.text.Unqualified;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The distinct frames of a report. Its stacks share most of theirs, so they go by number. */
final class FrameTable {
  private static final int SHORT_STACK = 8;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Frame> frames = new ArrayList<>();

  /** A frame, in full and without its package, and whether it is the application's own. */
  record Frame(String text, String brief, boolean own) {}

  /** A stack to read, whole and shortened. Both have the innermost frame first. */
  record Stack(List<Integer> whole, List<Integer> shortened) {}

  Stack stack(List<String> stack) {
    return new Stack(numbers(stack), numbers(Stacks.shorten(stack, SHORT_STACK)));
  }

  List<Integer> numbers(List<String> stack) {
    return stack.stream().map(frame -> numbers.computeIfAbsent(frame, this::add)).toList();
  }

  /** Those that have been numbered so far. */
  List<Frame> frames() {
    return List.copyOf(frames);
  }

  private int add(String frame) {
    frames.add(new Frame(frame, Unqualified.name(frame), Stacks.isApplication(frame)));
    return frames.size() - 1;
  }
}
