package io.rmrscope.publish;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.net.Listener;
import java.io.IOException;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;

/** The same clients, with a server that listens through the C library. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the constants are Linux's")
@EnabledForJreRange(min = JRE.JAVA_21, disabledReason = "on 17 only the installed agent can call C")
class ApartServerTest extends ServerTest {
  @Override
  Listener listen(int on) throws IOException {
    Listener listener = Listener.openApart("127.0.0.1", on);
    assertThat(listener.getClass().getSimpleName()).isEqualTo("LinuxListener");
    return listener;
  }
}
