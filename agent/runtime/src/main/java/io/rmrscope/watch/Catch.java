package io.rmrscope.watch;

import io.rmrscope.record.BlameSamples;
import io.rmrscope.record.HolderStack;
import io.rmrscope.sites.HoldSites;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stacks that were taken of one lock's holders, each along its chain, and what they are owed.
 */
record Catch(BlameSamples samples, long nanos, List<List<CaughtHolder>> chains) {
  boolean canBeJudged(HoldSites sites) {
    return chains.stream().flatMap(List::stream).allMatch(link -> link.canBeJudged(sites));
  }

  /** Shares the time among those that were holding, as readers do. False if none was. */
  boolean blame(HoldSites sites) {
    List<HolderStack> holders =
        chains.stream().map(chain -> stackOf(chain, sites)).filter(Objects::nonNull).toList();
    holders.forEach(holder -> samples.heldBy(holder, nanos / holders.size()));
    return !holders.isEmpty();
  }

  /** As far along a chain as its threads were holding. Null if the first was not. */
  private static @Nullable HolderStack stackOf(List<CaughtHolder> chain, HoldSites sites) {
    HolderStack stack = null;
    for (int i = 0; i < chain.size() && chain.get(i).wasHolding(sites); i++) {
      CaughtHolder link = chain.get(i);
      HolderStack own = HolderStack.of(link.frames(), link.thread(), link.lock());
      stack = stack == null ? own : stack.goingOnWith(own);
    }
    return stack;
  }
}
