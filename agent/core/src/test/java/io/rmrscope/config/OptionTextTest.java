package io.rmrscope.config;

import static io.rmrscope.config.OptionsTest.parse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Options as people type them: each form works, or gets a message. */
class OptionTextTest {
  @TempDir Path dir;

  private Options fromFile(String text) throws IOException {
    return parse("config=" + Files.writeString(dir.resolve("agent.properties"), text));
  }

  /** The same text as the arguments, as a line of a file, as a property and as a variable. */
  private List<Options> fromEverySource(String key, String rest) throws IOException {
    Properties properties = new Properties();
    properties.setProperty("rmrscope." + key, rest);
    return List.of(
        parse(key + "=" + rest),
        fromFile(key + " = " + rest),
        Options.parse("", properties, Map.of()),
        Options.parse("", new Properties(), Map.of("RMRSCOPE_" + key, rest)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.json,mode=exact",
        "a.json;mode=exact",
        "a.json mode=exact",
        "a.json; mode=exact;",
        "a.json\tMODE = exact",
        "a.json\nmode=exact",
        "a.json\u00a0mode=exact",
        "a.json, mode: exact",
        "a.json --mode=exact",
        "\"a.json\" mode=\"exact\"",
        "'a.json';mode='exact'",
        "“a.json”,mode=exact",
        "a.json mode=exact   # nightly, port=1",
        "a.json #nightly\nmode=exact"
      })
  void optionsMayBeSeparatedInAnyUsualWay(String rest) throws IOException {
    assertThat(fromEverySource("report", rest))
        .allSatisfy(
            options ->
                assertThat(options)
                    .usingRecursiveComparison()
                    .isEqualTo(parse("report=a.json,mode=exact")));
  }

  @ParameterizedTest
  @ValueSource(strings = {";", " ", ", "})
  void anyValueEndsAtTheNextOption(String separator) throws IOException {
    String rest =
        String.join(
            separator,
            "a.*,b.*;c.*",
            "arm=x y",
            "otlp=http://h/p?q=1",
            "nodes=0,1/2",
            "report=r",
            "strict");
    for (Options options : fromEverySource("include", rest)) {
      assertThat(options.problems()).isEmpty();
      assertThat(options.include().patterns()).containsExactly("a.*", "b.*", "c.*");
      assertThat(options.arm()).isEqualTo("x y");
      assertThat(options.otlp().endpoint()).hasToString("http://h/p?q=1");
      assertThat(options.nodes()).isEqualTo("0,1/2");
      assertThat(options.report()).hasToString("r");
      assertThat(options.strict()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "my reports/a b.json",
        "/data/day=1/a.json",
        "a#1.json",
        "a;b.json",
        "it's.json",
        "x jdk=17/a.json"
      })
  void aPathKeepsItsOddCharacters(String path) throws IOException {
    for (Options options : fromEverySource("report", path)) {
      assertThat(options.problems()).isEmpty();
      assertThat(options.report()).hasToString(path);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"build #42", "very strict", "gc=g1 threads=4", "\"a, mode=exact # b\""})
  void aLabelKeepsWhatOnlyLooksLikeAnOptionOrAComment(String label) throws IOException {
    for (Options options : fromEverySource("arm", label)) {
      assertThat(options.problems()).isEmpty();
      assertThat(options.arm()).isEqualTo(label.replace("\"", ""));
      assertThat(options.exact() || options.strict()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ";mdoe=exact",
        " mdoe=exact",
        ",mdoe=exact",
        "&mode=exact",
        " mode exact",
        " // nightly",
        "#nightly"
      })
  void whatFollowsAReportsNameAndIsNoOptionGetsAMessage(String stray) throws IOException {
    for (Options options : fromEverySource("report", "a.json" + stray)) {
      assertThat(options.problems())
          .singleElement()
          .asString()
          .containsAnyOf("did you mean \"mode\"", "text follows");
      assertThat(options.report()).hasToString("a.json");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "out\\usage.json",
        "out\\new\\test.json",
        "..\\r.json",
        "\\\\server\\share\\a.json"
      })
  void aPathInAFileKeepsItsBackslashes(String path) throws IOException {
    Options options = fromFile("report = " + path + "\nmode = exact");
    assertThat(options.report()).hasToString(path);
    assertThat(options.exact()).isTrue();
    assertThat(options.problems()).singleElement().asString().contains("backslash", "write /");
  }

  @Test
  void aFileThatJavaWroteKeepsItsEscapes() throws IOException {
    Properties written = new Properties();
    written.putAll(Map.of("arm", "新\\版: a=b!", "swap", "a.*:mcs"));
    try (OutputStream out = Files.newOutputStream(dir.resolve("written"))) {
      written.store(out, null);
    }
    Options options = parse("config=" + dir.resolve("written"));
    assertThat(options.problems()).isEmpty();
    assertThat(options.arm()).isEqualTo("新\\版: a=b!");
    assertThat(options.swaps()).hasSize(1);
  }

  @Test
  void aBackslashContinuesALineButDoesNotSwallowAnOption() throws IOException {
    Options options = fromFile("include = a.*, \\\n  b.*\nreport = out\\\nmode = exact");
    assertThat(options.include().patterns()).containsExactly("a.*", "b.*");
    assertThat(options.exact()).isTrue();
    assertThat(options.problems()).singleElement().asString().contains("not a folder");
  }

  @Test
  void aRewrittenPathIsReadBackWhateverItHolds() {
    String sent =
        OptionText.rewrite(
            "mode=exact;report='a.json' port=off", "report", path -> "/x,y #z/" + path);
    assertThat(sent).isEqualTo("mode=exact;report=\"/x,y #z/a.json\" port=off");
    assertThat(parse(sent).report()).hasToString("/x,y #z/a.json");
  }
}
