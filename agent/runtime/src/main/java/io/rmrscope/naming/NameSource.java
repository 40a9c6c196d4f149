package io.rmrscope.naming;

import java.util.List;
import java.util.function.Predicate;

/** What a stack showed of a lock. Getting it asks no class loader, and naming the lock may. */
public interface NameSource {
  /** Sources with one hash have one name. */
  long hash();

  /** The hash of every source that starts with the same {@code frames} frames. */
  long hash(int frames);

  /** The class that made or used the lock, and those behind it as far as the application's. */
  List<String> classes();

  /** Asks a class's loader for files only if {@code mayRead} allows it. See {@link Namer}. */
  Names.Name name(Predicate<Class<?>> mayRead);
}
