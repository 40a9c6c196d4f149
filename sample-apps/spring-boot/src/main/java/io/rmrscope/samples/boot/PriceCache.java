package io.rmrscope.samples.boot;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.stereotype.Component;

/** Keeps the prices that were used last. Even a hit reorders the map, so one lock guards it all. */
@Component
class PriceCache {
  private static final int CAPACITY = 1000;

  private final Lock lock = new ReentrantLock();
  private final Map<Integer, Long> prices = new LinkedHashMap<>(2 * CAPACITY, 0.75f, true);

  long cents(int product) {
    lock.lock();
    try {
      long cents = prices.computeIfAbsent(product, PriceCache::listPrice);
      if (prices.size() > CAPACITY) {
        prices.remove(prices.keySet().iterator().next());
      }
      return cents;
    } finally {
      lock.unlock();
    }
  }

  private static long listPrice(int product) {
    return 100 + product * 7919L % 10_000;
  }
}
