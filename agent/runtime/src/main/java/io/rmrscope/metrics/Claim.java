package io.rmrscope.metrics;

import java.util.Comparator;
import java.util.List;

/**
 * A key's claim to one of a limited number of slots.
 *
 * <p>One slot is for the leader, which costs most right now, whatever the others cost earlier. The
 * rest go to the keys that cost most in the last minutes, and then to those that were used most. A
 * challenger needs twice the holder's figure, so that near ties do not make series come and go.
 */
final class Claim {
  private static final double RECENT_HALF_LIFE_MILLIS = 5 * 60_000;
  private static final double PRESENT_HALF_LIFE_MILLIS = 30_000;
  private static final double CHALLENGE_FACTOR = 2;

  /** Too few uses to take a slot from a key that is idle. */
  private static final double USE_MARGIN = 1000;

  private double totalCost;
  private double totalUses;
  private double presentCost;
  private double recentCost;
  private double recentUses;
  private boolean leads;
  private boolean hasSlot;

  boolean hasSlot() {
    return hasSlot;
  }

  /** Takes in the key's totals since the start. */
  void update(double cost, double uses, Reading reading) {
    double elapsed = (double) (reading.toMillis() - reading.fromMillis());
    double recentShare = Math.pow(0.5, elapsed / RECENT_HALF_LIFE_MILLIS);
    double newCost = Math.max(0, cost - totalCost);
    double newUses = Math.max(0, uses - totalUses);
    presentCost = presentCost * Math.pow(0.5, elapsed / PRESENT_HALF_LIFE_MILLIS) + newCost;
    recentCost = recentCost * recentShare + newCost;
    recentUses = recentUses * recentShare + newUses;
    totalCost += newCost;
    totalUses += newUses;
  }

  /** Sorts {@code claims}, and gives out the slots. A cost under {@code floor} counts as none. */
  static void assign(List<Claim> claims, int slots, double floor) {
    Claim leader =
        claims.stream()
            .filter(claim -> claim.bidToLead() >= floor)
            .max(Comparator.comparingDouble(Claim::bidToLead))
            .orElse(null);
    claims.forEach(claim -> claim.leads = claim.equals(leader));
    claims.sort(
        Comparator.<Claim, Boolean>comparing(claim -> claim.leads)
            .thenComparingDouble(claim -> claim.bidByCost() >= floor ? claim.bidByCost() : 0)
            .thenComparingDouble(Claim::bidByUse)
            .reversed());
    for (int rank = 0; rank < claims.size(); rank++) {
      claims.get(rank).hasSlot = rank < slots;
    }
  }

  private double bidToLead() {
    return leads ? presentCost * CHALLENGE_FACTOR : presentCost;
  }

  private double bidByCost() {
    return hasSlot ? recentCost * CHALLENGE_FACTOR : recentCost;
  }

  private double bidByUse() {
    return hasSlot ? recentUses * CHALLENGE_FACTOR + USE_MARGIN : recentUses;
  }
}
