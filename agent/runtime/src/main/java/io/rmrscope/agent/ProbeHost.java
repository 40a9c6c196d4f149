package io.rmrscope.agent;

import io.rmrscope.log.Notices;
import io.rmrscope.naming.Callers;
import io.rmrscope.naming.SiteStack;
import io.rmrscope.probe.Host;
import io.rmrscope.probe.LockSite;
import io.rmrscope.probe.Pinning;
import io.rmrscope.record.LockSites;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.weave.Weaver;
import org.jspecify.annotations.Nullable;

/** Answers the probes' questions from the weaver and the places. */
final class ProbeHost implements Host {
  private final Weaver weaver;
  private final Callers callers;
  private final LockSites lockSites;
  private final Notices notices;

  /** Weaves, once, a class of lock that loaded without the weaver seeing it for what it is. */
  private final ClassValue<Boolean> checked =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          weaver.ensureWoven(type);
          return true;
        }
      };

  ProbeHost(Weaver weaver, Callers callers, LockSites lockSites, Notices notices) {
    this.weaver = weaver;
    this.callers = callers;
    this.lockSites = lockSites;
    this.notices = notices;
  }

  @Override
  public LockSite madeAt(Object lock) {
    Pinning.pin();
    try {
      boolean unused = checked.get(lock.getClass());
      return lockSites.of(lock, true);
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public LockSite usedAt(Object lock) {
    Pinning.pin();
    try {
      return lockSites.of(lock, false);
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public LockSite waitedAt(Object lock) {
    Pinning.pin();
    try {
      return lockSites.of(SiteStack.takeInside(lock, callers));
    } finally {
      Pinning.unpin();
    }
  }

  @Override
  public void catchUp() {
    weaver.catchUp();
  }

  @Override
  public @Nullable String ownerField(Class<?> type) {
    return weaver.woven.ownerField(type);
  }

  @Override
  public boolean isAgentThread(Thread thread) {
    return AgentThreads.contains(thread);
  }

  @Override
  public void failed(Throwable cause) {
    StackTraceElement[] stack = cause.getStackTrace();
    String where = stack.length == 0 ? "" : " at " + stack[0];
    notices.error("tracing is off after a fault in the agent: " + cause + where);
  }
}
