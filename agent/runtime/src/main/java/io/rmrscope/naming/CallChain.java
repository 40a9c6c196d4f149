package io.rmrscope.naming;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The frames that a name is made from, innermost first. It reads their code when that is needed.
 */
final class CallChain {
  private static final Pattern LAMBDA = Pattern.compile("lambda\\$(.+?)\\$.*|(.+?)\\$lambda.*");

  final Wrappers wrappers;
  private final List<? extends CallFrame> frames;
  private final @Nullable CallFrame callee;
  private final Predicate<Class<?>> mayRead;
  private final Map<Integer, FrameCode> read = new HashMap<>();
  private int consulted;

  /** {@code callee} is what the first frame called, if it is in a call. */
  CallChain(
      List<? extends CallFrame> frames,
      @Nullable CallFrame callee,
      Wrappers wrappers,
      Predicate<Class<?>> mayRead) {
    this.frames = frames;
    this.callee = callee;
    this.wrappers = wrappers;
    this.mayRead = mayRead;
  }

  int size() {
    return frames.size();
  }

  CallFrame get(int at) {
    consulted = Math.max(consulted, at + 1);
    return frames.get(at);
  }

  /** How many frames have been looked at. Those beyond cannot have changed the name. */
  int consulted() {
    return consulted;
  }

  Layer layer(int at) {
    return wrappers.layerOf(get(at));
  }

  /** The first frame past {@code at} that is in a higher layer. Negative if there is none. */
  int ownerOf(int at) {
    Layer inner = layer(at);
    for (int next = at + 1; inner != Layer.APPLICATION && next < size(); next++) {
      if (inner.isBelow(layer(next))) {
        // Whoever runs a task, such as a pool's worker, does not own what the task uses.
        CallFrame called = get(next - 1);
        boolean runs = called.method().equals("run") || Wrappers.onlyBorrows(get(next), called);
        return runs ? -1 : next;
      }
    }
    return -1;
  }

  /** Null if it cannot or may not be read. */
  @Nullable FrameCode code(int at) {
    CallFrame frame = get(at);
    Class<?> type = frame.type();
    if (type == null || !mayRead.test(type)) {
      return null;
    }
    try {
      return read.computeIfAbsent(at, unused -> FrameCode.of(frame, type));
    } catch (RuntimeException | LinkageError unreadable) {
      return null; // The method's name will do.
    }
  }

  @Nullable CallSite site(int at) {
    CallFrame called = at == 0 ? callee : get(at - 1);
    FrameCode code = code(at);
    return code == null || called == null ? null : CallSite.of(code, get(at).line(), called);
  }

  String className(int at) {
    return Names.stable(get(at).className());
  }

  /** The frame's method in full. A lambda counts as the method that it is written in. */
  String method(int at) {
    String name = get(at).method();
    Matcher lambda = LAMBDA.matcher(name);
    if (lambda.matches()) {
      name = lambda.group(1) != null ? lambda.group(1) : lambda.group(2);
      name = name.equals("new") ? "<init>" : name.equals("static") ? "<clinit>" : name;
    }
    return className(at) + '.' + name;
  }
}
