package io.rmrscope.samples.readers;

import org.jspecify.annotations.Nullable;

/** One way to run {@link Lookups}. */
enum Setup {
  JDK("jdk", false, null),
  BRAVO("bravo", false, null),
  AGENT("jdk", true, null),
  SWAPPED_JDK("jdk", true, "jdk"),
  SWAPPED_BRAVO("jdk", true, "bravo");

  /** The lock that the program makes. */
  final String made;

  final boolean hasAgent;
  final @Nullable String swappedFor;

  Setup(String made, boolean hasAgent, @Nullable String swappedFor) {
    this.made = made;
    this.hasAgent = hasAgent;
    this.swappedFor = swappedFor;
  }
}
