package io.rmrscope.agent;

/** Makes the agent's threads, and knows them again. The threads that they start count too. */
final class AgentThreads {
  private static final ThreadGroup GROUP = new ThreadGroup(root(), "rmrscope");

  private AgentThreads() {}

  /** A daemon that inherits nothing from the application's thread that makes it. */
  static Thread create(String name, Runnable work) {
    Thread thread = new Thread(GROUP, work, "rmrscope-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(AgentThreads.class.getClassLoader());
    return thread;
  }

  static boolean contains(Thread thread) {
    return GROUP.parentOf(thread.getThreadGroup());
  }

  /** Waits for a thread to end, and keeps any interrupt for later. */
  static void join(Thread thread, long millis) {
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(millis);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static ThreadGroup root() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }
}
