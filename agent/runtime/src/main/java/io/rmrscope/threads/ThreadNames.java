package io.rmrscope.threads;

import io.rmrscope.probe.LiveThreads;

/** What a report calls a thread. */
public final class ThreadNames {
  private static final int MAX_LENGTH = 200;

  private ThreadNames() {}

  /** Most virtual threads have no name, and go by their ids. */
  public static String of(Thread thread) {
    String name = thread.getName();
    return name.isEmpty()
        ? "#" + LiveThreads.idOf(thread)
        : name.substring(0, Math.min(name.length(), MAX_LENGTH));
  }
}
