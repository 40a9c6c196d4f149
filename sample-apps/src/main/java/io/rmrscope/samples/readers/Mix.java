package io.rmrscope.samples.readers;

import java.math.BigDecimal;

/**
 * One load on a read-write lock.
 *
 * @param writesPerMillion how many passages write, at random
 * @param steps the dependent loads that a passage makes in the guarded table
 */
record Mix(int threads, int writesPerMillion, int steps) {
  static final int MILLION = 1_000_000;

  static Mix parse(String line) {
    String[] words = line.split(" ", -1);
    return new Mix(
        Integer.parseInt(words[0]), Integer.parseInt(words[1]), Integer.parseInt(words[2]));
  }

  String line() {
    return threads + " " + writesPerMillion + " " + steps;
  }

  String writes() {
    return BigDecimal.valueOf(writesPerMillion, 4).stripTrailingZeros().toPlainString() + "%";
  }
}
