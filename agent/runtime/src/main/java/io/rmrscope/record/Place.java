package io.rmrscope.record;

import io.rmrscope.naming.Namer;
import io.rmrscope.naming.Names;
import io.rmrscope.naming.Trail;
import io.rmrscope.probe.Account;
import io.rmrscope.probe.Origin;
import io.rmrscope.probe.Pinning;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One trail to the making or use of locks. Several places can come to have the same name. */
final class Place extends Origin implements Namer.Unnamed {
  /** Dropped once it has been read, because its frames keep classes alive. */
  private volatile @Nullable Trail trail;

  volatile @Nullable String name;

  final boolean excluded;
  final Map<String, LockAccount> accounts = new ConcurrentHashMap<>();

  private final Places places;

  Place(Places places, @Nullable Trail trail, boolean excluded) {
    this.places = places;
    this.trail = trail;
    this.excluded = excluded;
  }

  @Override
  public @Nullable Trail trail() {
    return trail;
  }

  @Override
  public void name(Trail read, Names.Name found) {
    name = found.text();
    trail = null;
    places.knowBy(read.hash(found.frames()), this);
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
