package io.rmrscope.samples.boot;

import java.util.concurrent.ThreadLocalRandom;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Prices a basket of random products, and so takes the cache's lock once for each. */
@RestController
class QuoteController {
  private static final int PRODUCTS = 1200;
  private static final int MAX_ITEMS = 1_000_000;

  record Quote(int items, long cents) {}

  private final PriceCache prices;

  QuoteController(PriceCache prices) {
    this.prices = prices;
  }

  @GetMapping("/quote")
  Quote quote(@RequestParam(name = "items", defaultValue = "2000") int items) {
    if (items < 0 || items > MAX_ITEMS) {
      throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "items must be 0 to " + MAX_ITEMS);
    }
    long cents = 0;
    for (int i = 0; i < items; i++) {
      cents += prices.cents(ThreadLocalRandom.current().nextInt(PRODUCTS));
    }
    return new Quote(items, cents);
  }
}
