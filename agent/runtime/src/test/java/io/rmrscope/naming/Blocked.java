package io.rmrscope.naming;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.weave.Woven;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** What the JVM tells of a thread that was blocked on a monitor. */
record Blocked(String monitorClass, List<StackTraceElement> stack) {
  static Blocked on(Object monitor, Runnable waiter) {
    return during(
        inside -> {
          synchronized (monitor) {
            inside.run();
          }
        },
        waiter);
  }

  /** {@code holder} runs what it is given while it holds the monitor. */
  static Blocked during(Consumer<Runnable> holder, Runnable waiter) {
    Thread thread = new Thread(waiter);
    List<Blocked> seen = new ArrayList<>();
    holder.accept(
        () -> {
          thread.start();
          seen.add(await(thread));
        });
    join(thread);
    return seen.get(0);
  }

  /** Returns once the thread is blocked by the caller. */
  static Blocked await(Thread thread) {
    while (true) {
      ThreadInfo info =
          Objects.requireNonNull(
              ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId(), 64),
              "the thread ended without blocking");
      if (info.getThreadState() == Thread.State.BLOCKED
          && info.getLockOwnerId() == Thread.currentThread().getId()) {
        return new Blocked(info.getLockInfo().getClassName(), List.of(info.getStackTrace()));
      }
      Thread.onSpinWait();
    }
  }

  static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** As for a virtual thread. */
  Blocked withoutClass() {
    return new Blocked(null, stack);
  }

  /** As compiled code shows it. */
  Blocked linesUp(int lines) {
    StackTraceElement top = stack.get(0);
    List<StackTraceElement> moved = new ArrayList<>(stack);
    moved.set(
        0,
        new StackTraceElement(
            top.getClassName(), top.getMethodName(), null, top.getLineNumber() - lines));
    return new Blocked(monitorClass, moved);
  }

  MonitorSite site(String... wrappers) {
    Callers callers = new Callers(new Woven(), new ClassPatterns(List.of(wrappers)));
    return MonitorSite.of(
        monitorClass, stack.toArray(StackTraceElement[]::new), callers, this::classes);
  }

  Names.Name name(String... wrappers) {
    return site(wrappers).name(type -> true);
  }

  /** Stands in for the list that only an agent can get. */
  private Class<?>[] classes() {
    List<Class<?>> classes = new ArrayList<>(List.of(MonitorSiteTest.class.getNestMembers()));
    List<String> names = new ArrayList<>(List.of(Object.class.getName(), "" + monitorClass));
    stack.forEach(frame -> names.add(frame.getClassName()));
    for (String name : names) {
      try {
        classes.add(Class.forName(name, false, Blocked.class.getClassLoader()));
      } catch (ClassNotFoundException hidden) {
        // A lambda's class cannot be found by name.
      }
    }
    return classes.stream().distinct().toArray(Class<?>[]::new);
  }
}
