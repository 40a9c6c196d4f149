package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * What the probes need from the rest of the agent. It is called on the application's threads, with
 * their probes muted, and must neither wait for another thread nor run the application's code.
 */
public interface Host {
  /** Where {@code lock}, whose constructor is on the stack, is being made. */
  LockSite madeAt(Object lock);

  /** Where {@code lock}, whose acquire method is on the stack, is being used. */
  LockSite usedAt(Object lock);

  /** The same, from anywhere inside that acquire. */
  LockSite waitedAt(Object lock);

  /** Weaves the loaded classes that have turned out to be lock code. */
  void catchUp();

  /** The name of the field of this very class that is marked as its owning process. */
  @Nullable String ownerField(Class<?> type);

  /** Whether the thread is the agent's own. */
  boolean isAgentThread(Thread thread);

  /** Tracing has stopped for good because of {@code cause}. */
  void failed(Throwable cause);
}
