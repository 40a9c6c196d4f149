package io.rmrscope.weave;

import io.rmrscope.config.Mode;
import org.jspecify.annotations.Nullable;

/**
 * Where the probes of accesses go.
 *
 * @param copies null to put one beside each access. Otherwise the fast paths of the JDK's locks
 *     have none, and a traced passage, like any other lock code that calls those, runs these copies
 */
record Form(Mode mode, @Nullable TracedCopies copies) {
  static final Form IN_PLACE = new Form(Mode.SAMPLED, null);
}
