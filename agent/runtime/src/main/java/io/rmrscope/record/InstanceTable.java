package io.rmrscope.record;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sampled time by instance, for the few that are waited for most. Not thread-safe.
 *
 * <p>This is the Space-Saving algorithm of Metwally, Agrawal and El Abbadi: a newcomer takes the
 * place and the rank of the smallest. It is only reported with the time that is surely its own.
 */
final class InstanceTable {
  private static final int SIZE = 16;

  final List<Instance> instances = new ArrayList<>(1);

  static final class Instance {
    final int hash;
    final String className;
    long nanos;
    long rank;

    /** The object that owns it, in words, once that has been found. */
    @Nullable String owner;

    long nanosAtOwnerSearch;

    Instance(int hash, String className) {
      this.hash = hash;
      this.className = className;
    }

    String label() {
      return owner != null ? owner : InstanceOwners.identity(className, hash);
    }
  }

  void add(int hash, String className, long nanos) {
    Instance instance = find(hash);
    if (instance == null) {
      instance = new Instance(hash, className);
      if (instances.size() == SIZE) {
        Instance smallest = Collections.min(instances, Comparator.comparingLong(i -> i.rank));
        instances.remove(smallest);
        instance.rank = smallest.rank;
      }
      instances.add(instance);
    }
    instance.nanos += nanos;
    instance.rank += nanos;
  }

  @Nullable Instance find(int hash) {
    for (Instance instance : instances) {
      if (instance.hash == hash) {
        return instance;
      }
    }
    return null;
  }
}
