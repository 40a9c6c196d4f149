package io.rmrscope.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CpuLocatorTest {
  /** Fields 3 to 52 of a stat line, each holding its own number. */
  private static final String FIELDS =
      IntStream.rangeClosed(3, 52).mapToObj(String::valueOf).collect(Collectors.joining(" "));

  @Test
  void theCpuIsField39WhateverTheThreadIsCalled() {
    assertThat(cpuIn("1 (main) " + FIELDS)).isEqualTo(39);
    assertThat(cpuIn("1 (a) b (c) 7) " + FIELDS)).isEqualTo(39);
  }

  @Test
  void aShortOrStrangeLineNamesNoCpu() {
    assertThat(cpuIn("1 (main) 3 4 5")).isEqualTo(-1);
    assertThat(cpuIn(FIELDS)).isEqualTo(-1);
    assertThat(cpuIn("")).isEqualTo(-1);
  }

  private static int cpuIn(String line) {
    byte[] bytes = line.getBytes(UTF_8);
    return CpuLocator.cpuIn(bytes, bytes.length);
  }
}
