package io.rmrscope.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  @TempDir Path dir;

  private Options read(byte[] content) throws IOException {
    return OptionsTest.parse("config=" + Files.write(dir.resolve("agent.properties"), content));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsTheSameAfterWindowsOrAnEditor(String encoding) throws IOException {
    String text = "Mode = EXACT \r\n# note\r\n\tARM: 新版\u00a0\r\ninclude=a.*\r\nInclude=b.*, c.*";
    for (String mark : List.of("", "\ufeff")) {
      Options options = read((mark + text).getBytes(Charset.forName(encoding)));
      assertThat(options.problems()).isEmpty();
      assertThat(options.exact()).isTrue();
      assertThat(options.arm()).isEqualTo("新版");
      assertThat(options.include().patterns()).containsExactly("a.*", "b.*", "c.*");
    }
  }

  @Test
  void keepsTheBackslashesOfAWindowsPath() throws IOException {
    assertThat(read("report=C:\\temp\\users.json".getBytes(UTF_8)).report())
        .hasToString("C:\\temp\\users.json");
  }

  @Test
  void aLegacyEncodingCostsOnlyTheValueThatIsInDoubt() throws IOException {
    Options options = read("# café\narm=café\nmode=exact".getBytes(ISO_8859_1));
    assertThat(options.problems()).singleElement().asString().contains("\"arm\"", "UTF-8");
    assertThat(options.arm()).isNull();
    assertThat(options.exact()).isTrue();
  }

  @Test
  void aFileThatIsNoConfigIsOneProblem() throws IOException {
    assertThat(read(new byte[2 << 20]).problems()).singleElement().asString().contains("1 MiB");
    assertThat(read(new byte[] {'P', 'K', 3, 4, 0, '\n', 'x'}).problems())
        .singleElement()
        .asString()
        .contains("agent.properties", "not text");
  }
}
