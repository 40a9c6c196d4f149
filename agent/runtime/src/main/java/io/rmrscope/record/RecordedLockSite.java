package io.rmrscope.record;

import io.rmrscope.naming.NameSource;
import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.LockSite;
import io.rmrscope.probe.Pinning;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One stack that makes or uses locks. Several sites can come to have the same name. */
final class RecordedLockSite extends LockSite implements Namer.Unnamed {
  /** Dropped once it has been read, because its frames keep classes alive. */
  private volatile @Nullable NameSource source;

  volatile Names.@Nullable Name name;
  final boolean excluded;
  final Map<String, SiteRecorder> recorders = new ConcurrentHashMap<>();
  private final LockSites lockSites;

  RecordedLockSite(LockSites lockSites, @Nullable NameSource source, boolean excluded) {
    this.lockSites = lockSites;
    this.source = source;
    this.excluded = excluded;
  }

  @Override
  public boolean isNamed() {
    return source == null;
  }

  @Override
  public Runnable read(Predicate<Class<?>> mayRead) {
    NameSource unread = source;
    if (unread == null) {
      return () -> {};
    }
    Names.Name found = unread.name(mayRead);
    return () -> {
      name = found;
      source = null;
      lockSites.knowBy(unread.hash(found.frames()), this);
    };
  }

  @Override
  public LockRecorder recorder(Object lock, boolean shared) {
    Pinning.pin();
    try {
      return lockSites.recorder(this, lock, shared);
    } finally {
      Pinning.unpin();
    }
  }
}
