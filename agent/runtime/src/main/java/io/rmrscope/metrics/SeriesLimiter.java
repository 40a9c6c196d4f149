package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Shares a fixed number of slots among any number of keys, so that no published total ever falls
 * and all growth is published somewhere.
 *
 * <p>Each update books a key's growth to its own series if it has a slot, and to the overflow if
 * not. Nothing moves between series afterwards: a key that wins a slot starts at zero, and one that
 * loses its slot and wins it back carries on where it stopped.
 */
final class SeriesLimiter<K, T> {
  /**
   * What is published of each key, and what its {@link Claim} rests on.
   *
   * @param floor a cost that is too small to matter
   */
  record Rules<T>(
      List<MeterColumn<T>> columns,
      ToDoubleFunction<T> cost,
      double floor,
      ToDoubleFunction<T> uses) {}

  private static final class Account {
    final Claim claim = new Claim();

    /** The highest totals, by column. An estimate may dip, and must not be booked twice. */
    final double[] @Nullable [] seen;

    /** By column. Null until the key first has a slot. */
    @Nullable Tally @Nullable [] tallies;

    Account(int columns) {
      seen = new double[columns][];
    }
  }

  private final Rules<T> rules;
  private final int slots;
  private final Map<K, Account> accounts = new LinkedHashMap<>();
  private final @Nullable Tally[] overflow;

  SeriesLimiter(Rules<T> rules, int slots) {
    this.rules = rules;
    this.slots = slots;
    this.overflow = new Tally[rules.columns().size()];
  }

  /** Takes in each key's totals since the start, which are the sum over its sources. */
  void update(Map<K, List<T>> totals, Reading reading) {
    Claim.assign(updateClaims(totals, reading), slots, rules.floor());
    open(overflow, reading);
    accounts.forEach(
        (key, account) -> {
          @Nullable Tally[] target = overflow;
          if (account.claim.hasSlot()) {
            if (account.tallies == null) {
              account.tallies = new Tally[overflow.length];
            }
            target = account.tallies;
            open(target, reading);
          }
          book(account, totals.getOrDefault(key, List.of()), target, reading);
        });
  }

  /** As {@link #update}, for a reading that has none of these series: the growth is left out. */
  void skip(Map<K, List<T>> totals, Reading reading) {
    updateClaims(totals, reading);
    accounts.forEach(
        (key, account) -> book(account, totals.getOrDefault(key, List.of()), null, reading));
  }

  private List<Claim> updateClaims(Map<K, List<T>> totals, Reading reading) {
    totals
        .keySet()
        .forEach(key -> accounts.computeIfAbsent(key, k -> new Account(overflow.length)));
    List<Claim> claims = new ArrayList<>(accounts.size());
    accounts.forEach(
        (key, account) -> {
          double cost = 0;
          double uses = 0;
          for (T source : totals.getOrDefault(key, List.of())) {
            cost += rules.cost().applyAsDouble(source);
            uses += rules.uses().applyAsDouble(source);
          }
          account.claim.update(cost, uses, reading);
          claims.add(account.claim);
        });
    return claims;
  }

  private static void open(@Nullable Tally[] tallies, Reading reading) {
    for (Tally tally : tallies) {
      if (tally != null) {
        tally.open(reading);
      }
    }
  }

  private void book(
      Account account, List<T> sources, @Nullable Tally @Nullable [] target, Reading reading) {
    for (int c = 0; c < overflow.length; c++) {
      MeterColumn<T> column = rules.columns().get(c);
      double[] cells = column.sum(sources);
      if (cells == null) {
        continue;
      }
      if (column.id().getType() != Meter.Type.GAUGE) {
        keepGrowth(account, c, cells);
      }
      if (target != null) {
        Tally tally = target[c];
        if (tally == null) {
          tally = new Tally(column.id(), cells.length, reading);
          target[c] = tally;
        }
        tally.add(cells);
      }
    }
  }

  /** Reduces each of the totals in {@code cells} to the part that is new. */
  private static void keepGrowth(Account account, int column, double[] cells) {
    double[] seen = account.seen[column];
    if (seen == null) {
      account.seen[column] = cells.clone();
      return;
    }
    for (int i = 0; i < cells.length; i++) {
      double highest = Math.max(seen[i], cells[i]);
      cells[i] = highest - seen[i];
      seen[i] = highest;
    }
  }

  boolean hasSlot(K key) {
    Account account = accounts.get(key);
    return account != null && account.claim.hasSlot();
  }

  int keysWithoutSlot() {
    return Math.max(0, accounts.size() - slots);
  }

  /** Adds the series of the keys that have a slot, and the overflow's as those of {@code rest}. */
  void addSeries(List<Series> out, Function<K, Tags> tags, K rest) {
    addSeries(out, tags);
    addSeries(out, tags.apply(rest), overflow);
  }

  /** Adds the series of the keys that have a slot, and no others. */
  void addSeries(List<Series> out, Function<K, Tags> tags) {
    accounts.forEach(
        (key, account) -> {
          if (account.claim.hasSlot() && account.tallies != null) {
            addSeries(out, tags.apply(key), account.tallies);
          }
        });
  }

  private void addSeries(List<Series> out, Tags tags, @Nullable Tally[] tallies) {
    for (int c = 0; c < tallies.length; c++) {
      MeterColumn<T> column = rules.columns().get(c);
      Tally tally = tallies[c];
      if (tally != null) {
        out.add(new Series(column.id().withTags(tags), column.buckets(), tally));
      }
    }
  }
}
