package io.rmrscope.metrics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shares a fixed number of slots among any number of keys, so that no published total ever falls
 * and all growth is published somewhere.
 *
 * <p>Each update books a key's growth to its own account if it has a slot, and to the overflow if
 * not. Nothing moves between accounts afterwards: a key that wins a slot starts at zero, and one
 * that loses its slot and wins it back carries on where it stopped. Slots go to the keys that cost
 * most lately, or the locks of start-up would keep them for ever. A challenger must cost twice as
 * much as the holder, so that near ties do not make series come and go.
 */
final class SeriesLimiter<K> {
  private static final double HALF_LIFE_MILLIS = 5 * 60_000;
  private static final double CHALLENGE_FACTOR = 2;

  /** A key's totals since the start: rows of cells of a fixed shape, and a cost to rank it by. */
  static final class Totals {
    final double[][] rows;
    final double cost;

    Totals(double[][] rows, double cost) {
      this.rows = rows;
      this.cost = cost;
    }

    Totals plus(Totals other) {
      double[][] sum = zerosLike(rows);
      for (int r = 0; r < sum.length; r++) {
        for (int c = 0; c < sum[r].length; c++) {
          sum[r][c] = rows[r][c] + other.rows[r][c];
        }
      }
      return new Totals(sum, cost + other.cost);
    }
  }

  private static final class Account {
    /** The highest totals seen. An estimate may dip, and that is not growth to book twice. */
    final double[][] seen;

    double seenCost;
    double recentCost;
    boolean hasSlot;
    double @Nullable [][] published;

    Account(double[][] shape) {
      seen = zerosLike(shape);
    }
  }

  private final int slots;
  private final double margin;
  private final Map<K, Account> accounts = new LinkedHashMap<>();
  private double @Nullable [][] overflow;
  private long updatedMillis;

  /** {@code margin} is a cost too small to take a slot from its holder. */
  SeriesLimiter(int slots, double margin) {
    this.slots = slots;
    this.margin = margin;
  }

  void update(Map<K, Totals> totals, long nowMillis) {
    double decay = Math.pow(0.5, Math.max(0, nowMillis - updatedMillis) / HALF_LIFE_MILLIS);
    updatedMillis = nowMillis;
    accounts.values().forEach(account -> account.recentCost *= decay);
    Map<Account, Totals> updated = new HashMap<>();
    totals.forEach(
        (key, now) -> {
          Account account = accounts.computeIfAbsent(key, k -> new Account(now.rows));
          account.recentCost += Math.max(0, now.cost - account.seenCost);
          account.seenCost = Math.max(account.seenCost, now.cost);
          updated.put(account, now);
        });
    assignSlots();
    updated.forEach(this::book);
  }

  private void assignSlots() {
    List<Account> ranked = new ArrayList<>(accounts.values());
    ranked.sort(Comparator.comparingDouble(this::claim).reversed());
    for (int rank = 0; rank < ranked.size(); rank++) {
      ranked.get(rank).hasSlot = rank < slots;
    }
  }

  private double claim(Account account) {
    return account.hasSlot ? account.recentCost * CHALLENGE_FACTOR + margin : account.recentCost;
  }

  private void book(Account account, Totals now) {
    double[][] target = account.hasSlot ? account.published : overflow;
    if (target == null) {
      target = zerosLike(now.rows);
      if (account.hasSlot) {
        account.published = target;
      } else {
        overflow = target;
      }
    }
    for (int r = 0; r < target.length; r++) {
      for (int c = 0; c < target[r].length; c++) {
        target[r][c] += Math.max(0, now.rows[r][c] - account.seen[r][c]);
        account.seen[r][c] = Math.max(account.seen[r][c], now.rows[r][c]);
      }
    }
  }

  /** The accounts of the keys that have a slot. */
  Map<K, double[][]> published() {
    Map<K, double[][]> published = new LinkedHashMap<>();
    accounts.forEach(
        (key, account) -> {
          if (account.hasSlot && account.published != null) {
            published.put(key, account.published);
          }
        });
    return published;
  }

  /** The account of all other keys, or null while every key has had a slot. */
  double @Nullable [][] overflow() {
    return overflow;
  }

  int keysWithoutSlot() {
    return Math.max(0, accounts.size() - slots);
  }

  private static double[][] zerosLike(double[][] shape) {
    double[][] zeros = new double[shape.length][];
    for (int r = 0; r < shape.length; r++) {
      zeros[r] = new double[shape[r].length];
    }
    return zeros;
  }
}
