package io.rmrscope.released;

import java.util.Locale;

/** The runs whose reports are kept from each release. */
enum Scenario {
  EXACT("mode=exact"),
  SAMPLED("mode=sampled"),
  SWAPPED("mode=exact,swap=com.acme.*:clh,maxSwaps=1,arm=clh"),
  MONITORS("mode=exact,monitors=true");

  private final String options;

  Scenario(String options) {
    this.options = options;
  }

  String options() {
    return options + ",nodes=thread,slice=100ms";
  }

  String fileName() {
    return name().toLowerCase(Locale.ROOT) + ".json";
  }
}
