package io.rmrscope.record;

import io.rmrscope.naming.NameSource;
import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.Account;
import io.rmrscope.probe.Origin;
import io.rmrscope.probe.Pinning;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One trail to the making or use of locks. Several places can come to have the same name. */
final class Place extends Origin implements Namer.Unnamed {
  /** Dropped once it has been read, because its frames keep classes alive. */
  private volatile @Nullable NameSource source;

  volatile Names.@Nullable Name name;
  final boolean excluded;
  final Map<String, LockAccount> accounts = new ConcurrentHashMap<>();
  private final Places places;

  Place(Places places, @Nullable NameSource source, boolean excluded) {
    this.places = places;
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
      places.knowBy(unread.hash(found.frames()), this);
    };
  }

  @Override
  public Account account(Object lock, boolean shared) {
    Pinning.pin();
    try {
      return places.account(this, lock, shared);
    } finally {
      Pinning.unpin();
    }
  }
}
