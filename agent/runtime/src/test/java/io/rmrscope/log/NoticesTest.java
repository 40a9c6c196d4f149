package io.rmrscope.log;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NoticesTest {
  @Test
  void aRepeatedNoticePastTheLimitIsNotTakenForMany() {
    Notices notices = new Notices();
    for (int i = 0; i < 200; i++) {
      notices.add("notice " + i % 100);
    }
    assertThat(notices.all()).hasSize(100).doesNotHaveDuplicates();
    for (int i = 0; i < 5; i++) {
      notices.error("one more");
    }
    assertThat(notices.all())
        .hasSize(101)
        .endsWith("notice 99", "there were more than these 100 notices");
    assertThat(notices.errors()).isEqualTo(5);
  }
}
