package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The trial must refuse what is no address. */
class AddressesTest {
  /** Arrays of 16 + 0, 256 and 512 bytes, one after the other. */
  private static final long[] IN_A_ROW = {4096, 4112, 4384, 4912};

  @Test
  void onlyTheRightShiftPasses() {
    long[] compressed = {512, 514, 548, 614};

    assertThat(Addresses.growByOneStep(IN_A_ROW, 0)).isTrue();
    assertThat(Addresses.growByOneStep(compressed, 3)).isTrue();
    assertThat(Addresses.growByOneStep(compressed, 0)).isFalse();
    assertThat(Addresses.growByOneStep(IN_A_ROW, 3)).isFalse();
  }

  @Test
  void handlesInATableAreRefused() {
    long[] handles = {4096, 4104, 4112, 4120};

    for (int shift = 0; shift <= 8; shift++) {
      assertThat(Addresses.growByOneStep(handles, shift)).isFalse();
    }
  }
}
