package io.rmrscope.ab;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AbOptionsTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -p a.* -a jdk -- java X                                   | two or more
          -p a.* -a jdk,msc -- java X                               | nearest is mcs
          -p a.* -a jdk,mcs -- ./start.sh                           | must contain java
          -p a.* -a mcs,bravo -- java X                             | two kinds of lock
          -p a,b -a jdk,mcs -- java X                               | one class pattern
          -p a.* -a jdk,mcs --rounds 0 -- java X                    | --rounds
          -p a.* -a jdk,mcs --seconds 0 -- java X                   | --seconds
          -p a.* -a jdk,mcs --figure ops -- java X                  | needs a group
          -p a.* -a jdk,mcs --agent nodse=thread -- java X          | nodse
          -p a.* -a jdk,mcs --agent arm=x -- java X                 | cannot set
          -p a.* -a jdk,mcs --agent mode=exact --untraced -- java X | needs sampled
          -p a.* -a jdk,mcs --confidence 0 -- java X                | --confidence
          -p a.* --load true -- java X                              | needs --ready
          -p a.* --ready 127.0.0.1:1 -- java X                      | needs --load
          -p a.* --ready localhost --load true -- java X            | URL or HOST:PORT
          -p a.* --ready 127.0.0.1:99999 --load true -- java X      | URL or HOST:PORT
          """)
  void badUsageIsRefusedBeforeAnythingRuns(String arguments, String message) {
    Child.Result result = ab(arguments);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void earlierResultsAreNotOverwritten() throws IOException {
    Path old = Files.writeString(dir.resolve("round-01.json"), "kept");
    assertThat(ab("-p a.* -a jdk,mcs -- java X").err()).contains("is not empty");
    assertThat(old).hasContent("kept");
  }

  @Test
  void aServerThatIsAlreadyThereIsNotLoaded() throws IOException {
    try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Child.Result result =
          ab("-p a.* --load true --ready :" + other.getLocalPort() + " -- java X");
      assertThat(result.exit()).isEqualTo(2);
      assertThat(result.err()).contains("answers before the server is started");
    }
  }

  @Test
  void anAlgorithmGivenTwiceHasTwoFolders() {
    assertThat(Arm.of(List.of("jdk", "jdk"), true))
        .map(Arm::folder)
        .containsExactly("jdk", "jdk.2", "jdk.untraced", "jdk.2.untraced");
  }

  private Child.Result ab(String arguments) {
    return Cli.run(
        Stream.concat(Stream.of("ab", "--out", dir), Stream.of(arguments.split(" ", -1)))
            .toArray());
  }
}
