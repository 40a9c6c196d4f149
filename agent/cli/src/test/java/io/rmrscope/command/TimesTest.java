package io.rmrscope.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  @ParameterizedTest
  @CsvSource({
    "60s, PT60S",
    "60, PT60S",
    "1m30s, PT90S",
    "1.5 min, PT90S",
    "2H, PT2H",
    ".5s, PT0.5S",
    "2ms, PT0.002S",
    "20us, PT0.00002S",
    "20µs, PT0.00002S",
    "500ns, PT0.0000005S"
  })
  void reads(String text, Duration time) {
    assertThat(new Times().convert(text)).isEqualTo(time);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "s", "-1s", "1,5s", "1m30", "1:30", "3d", "1e3", "999999999999h"})
  void refuses(String text) {
    assertThatThrownBy(() -> new Times().convert(text)).hasMessageContaining("is not a time");
  }
}
