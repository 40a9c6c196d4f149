package io.rmrscope.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Jvm;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  @TempDir Path dir;

  static Options parse(String arguments) {
    return Options.parse(arguments, new Properties(), Map.of());
  }

  @Test
  void defaults() {
    Options options = parse("");
    assertThat(options.problems()).isEmpty();
    assertThat(List.of(options.exact(), options.strict())).containsOnly(false);
    assertThat(options.monitors()).isEqualTo(MonitorMode.AUTO);
    assertThat(options.nodes()).isEqualTo("auto");
    assertThat(options.report()).isNull();
    assertThat(options.port()).hasValue(9477);
    assertThat(options.host()).isEqualTo("127.0.0.1");
    assertThat(options.interval()).hasSeconds(10);
    assertThat(options.slice()).hasSeconds(1);
    assertThat(options.budget()).isEqualTo(0.01);
    assertThat(
            List.of(
                options.maxEntries(),
                options.maxTracked(),
                options.maxSeries(),
                options.maxSwaps()))
        .containsExactly(1000, 262_144, 6250, 10_000);
  }

  @Test
  void theLastCostOfATransferStandsForTheFartherOnes() {
    assertThat(parse("").transferNanos()).isEmpty();
    assertThat(parse("transfer=62ns").transferNanos()).containsExactly(62.0, 62.0, 62.0);
    assertThat(parse("transfer=40 / 110.5 NS").transferNanos()).containsExactly(40.0, 110.5, 110.5);
    assertThat(parse("cacheLine=128").cacheLine()).isEqualTo(128);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transfer=1/2/3/4",
        "transfer=40/",
        "transfer=-1",
        "transfer=1us",
        "transfer=ns",
        "cacheLine=100",
        "cacheLine=4",
        "cacheLine=64b"
      })
  void aBadCostOrLineSizeIsAProblem(String option) {
    Options options = parse(option);

    assertThat(options.problems()).singleElement().asString().contains("expected auto");
    assertThat(options.transferNanos()).isEmpty();
    assertThat(options.cacheLine()).isEqualTo(Options.CACHE_LINE_AUTO);
  }

  @Test
  void readsEveryKindOfValueInAnyLetterCase() {
    Options options =
        parse(
            " MODE = Exact ,Nodes=0-3+8/4-7,report=r-%p.json,port=OFF,host=::1,strict,monitors=yes,"
                + "arm=a=b c,otlp=http://localhost:4318,budget=0.5%,interval=1.5s,slice=250ms,"
                + "MAX_ENTRIES=5,swap=com.acme.*:MCS,acquire=take,release=a.*#give,");
    assertThat(options.problems()).isEmpty();
    assertThat(List.of(options.exact(), options.strict())).containsOnly(true);
    assertThat(options.monitors()).isEqualTo(MonitorMode.ON);
    assertThat(options.nodes()).isEqualTo("0-3+8/4-7");
    assertThat(options.report()).hasToString("r-" + ProcessHandle.current().pid() + ".json");
    assertThat(options.port()).isEmpty();
    assertThat(options.host()).isEqualTo("::1");
    assertThat(options.arm()).isEqualTo("a=b c");
    assertThat(options.otlp().endpoint()).isEqualTo(URI.create("http://localhost:4318/v1/metrics"));
    assertThat(options.budget()).isEqualTo(0.005).isEqualTo(parse("budget=0.005").budget());
    assertThat(options.interval()).isEqualTo(Duration.ofMillis(1500));
    assertThat(options.slice()).isEqualTo(Duration.ofMillis(250));
    assertThat(options.maxEntries()).isEqualTo(5);
    assertThat(options.swaps()).containsExactly(new Swap("com.acme.*", "mcs"));
    assertThat(options.acquire()).containsExactly("take");
    assertThat(options.release()).containsExactly("a.*#give");
  }

  @Test
  void poolsAreMethodsAndWrappersAreClasses() {
    Options options =
        parse("pools=com.acme.Pool#take,com/acme/*Cache#borrow*,wrappers=com.acme.Guard");
    assertThat(options.problems()).isEmpty();
    assertThat(options.pools()).containsExactly("com.acme.Pool#take", "com.acme.*Cache#borrow*");
    assertThat(options.wrappers().matches("com.acme.Guard")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"com.acme.Pool", "com.acme.Pool.take()", "#take", "com.acme.Pool#"})
  void aPoolWithoutItsClassOrItsMethodIsRefused(String pool) {
    Options options = parse("pools=" + pool);
    assertThat(options.pools()).isEmpty();
    assertThat(options.problems()).singleElement().asString().contains(pool, "PATTERN#METHOD");
  }

  @Test
  void listsRepeatOrRunOnPastCommas() {
    Options options = parse("include=a.*,b.B,include=c.*;d.*,nodes=0,2/1,3,acquire=x,y,strict");
    assertThat(options.problems()).isEmpty();
    assertThat(options.include().patterns()).containsExactly("a.*", "b.B", "c.*", "d.*");
    assertThat(options.nodes()).isEqualTo("0,2/1,3");
    assertThat(options.acquire()).containsExactly("x", "y");
    assertThat(options.strict()).isTrue();
  }

  @Test
  void argumentsBeatPropertiesWhichBeatTheEnvironmentWhichBeatsTheFile() throws Exception {
    Path file =
        Files.writeString(dir.resolve("c"), "port=4\narm=4\nhost=h4\nmode=exact\nswap=a:mcs");
    Properties properties = new Properties();
    properties.putAll(Map.of("rmrscope.port", "2", "rmrscope.arm", "2", "rmrscope.swap", "c:clh"));
    Map<String, String> environment =
        Map.of(
            "RMRSCOPE_PORT", "3",
            "RMRSCOPE_ARM", "3",
            "RMRSCOPE_HOST", "h3",
            "RMRSCOPE_CONFIG", file.toString());
    Options options = Options.parse("port=1", properties, environment);
    assertThat(options.problems()).isEmpty();
    assertThat(options.port()).hasValue(1);
    assertThat(options.arm()).isEqualTo("2");
    assertThat(options.host()).isEqualTo("h3");
    assertThat(options.exact()).isTrue();
    assertThat(options.swaps()).containsExactly(new Swap("c", "clh"));
  }

  @ParameterizedTest
  @CsvSource({
    "mdoe,mode", "node,nodes", "reprot,report", "prot,port", "includes,include",
    "reportFile,report", "maxseires,maxSeries", "monitor,monitors", "oltp,otlp", "modes,mode"
  })
  void aMistypedKeyNamesTheNearest(String typed, String meant) {
    assertThat(parse(typed + "=1").problems())
        .containsExactly(
            "unknown option \"%s\" in the agent's options; did you mean \"%s\"?"
                .formatted(typed, meant));
  }

  @Test
  void aMistypedKeyIsFoundInEverySource() throws Exception {
    Path file = Files.writeString(dir.resolve("c"), "strcit=true");
    Properties properties = new Properties();
    properties.setProperty("rmrscope.hots", "x");
    Options options = Options.parse("config=" + file, properties, Map.of("RMRSCOPE_MDOE", "x"));
    assertThat(options.problems())
        .containsExactly(
            "unknown option \"hots\" in the system properties; did you mean \"host\"?",
            "unknown option \"MDOE\" in the environment; did you mean \"mode\"?",
            "unknown option \"strcit\" in " + file + "; did you mean \"strict\"?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mode=fast",
        "mode",
        "nodes=socket",
        "nodes=0-3/2-5",
        "nodes=3-1",
        "nodes=0//1",
        "nodes=0-999999999",
        "port=65536",
        "port=-1",
        "metrics=few",
        "host=a:80",
        "strict=maybe",
        "budget=-1%",
        "budget=5",
        "budget=NaN",
        "interval=soon",
        "slice=1ms",
        "maxSeries=0",
        "maxSwaps=1e3",
        "include=a b",
        "swap=mcs",
        "swap=a.*:msc",
        "swapReadWrite=bravo",
        "swapReadWrite=a.*:brave",
        "swapThreads=1025",
        "swap=a.*:",
        "acquire=lock()",
        "otlp=localhost:4318",
        "otlpHeaders=Bearer x",
        "report=logs/",
        "report=\"a.json",
        "config=no-such-file"
      })
  void aBadValueIsOneProblemAndLeavesTheDefaults(String option) {
    Options options = parse(option);
    assertThat(options.problems()).singleElement().asString().contains(option.split("=", -1)[0]);
    assertThat(options).usingRecursiveComparison().ignoringFields("problems").isEqualTo(parse(""));
  }

  @Test
  void eachKindOfLockIsSwappedForItsOwnKind() {
    Options options = parse("swapReadWrite=a.*:Bravo,b.*:jdk,SWAP_READ_WRITE=c.*:jdk-fair");
    assertThat(options.problems()).isEmpty();
    assertThat(options.swaps()).isEmpty();
    assertThat(options.readWriteSwaps())
        .containsExactly(
            new Swap("a.*", "bravo"), new Swap("b.*", "jdk"), new Swap("c.*", "jdk-fair"));
    assertThat(parse("swap=a.*:bravo").problems())
        .singleElement()
        .asString()
        .contains("which swapReadWrite takes");
    assertThat(parse("swapReadWrite=a.*:mcs").problems())
        .singleElement()
        .asString()
        .contains("choose from jdk, jdk-fair, bravo");
  }

  @Test
  void algorithmsThatTakeTurnsHaveSlashesBetweenThem() {
    Options options = parse("swap=a.*:JDK / fissile/jdk,turn=1ms");
    assertThat(options.problems()).isEmpty();
    assertThat(options.swaps().get(0).inTurns()).containsExactly("jdk", "fissile", "jdk");
    assertThat(options.turn()).hasMillis(1);
    assertThat(parse("swap=a.*:jdk/fisile").problems().get(0)).contains("the nearest is fissile");
    assertThat(parse("swap=a.*:jdk/").problems().get(0)).contains("expected PATTERN:ALGORITHM");
    assertThat(parse("swapReadWrite=a.*:jdk/bravo").problems().get(0))
        .contains("cannot take turns");
  }

  @Test
  void noTextMakesItThrow() {
    Random random = new Random(1);
    String marks = "019-+/;:.,=*#%\" \0\nms";
    for (int i = 0; i < 5000; i++) {
      String key = Settings.KEYS.get(i % Settings.KEYS.size());
      StringBuilder text = new StringBuilder(key.equals("config") ? "" : key + "=");
      random.ints(random.nextInt(6), 0, marks.length()).forEach(c -> text.append(marks.charAt(c)));
      assertThat(parse(text.toString()).problems()).noneMatch(problem -> problem.contains("\n"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.*,com.acme.deep.Lock,true",
    "com.acme.*,com.acmes.Lock,false",
    "*Lock,a.SpinLock,true",
    "*Lock,a.Locks,false",
    "a.B,a.B$C,false",
    "a.B.C,a.B$C,true",
    "a*b*c,aXbXbXc,true",
    "*,,true"
  })
  void patternsMatchWholeNames(String pattern, String name, boolean matches) {
    assertThat(ClassPatterns.matches(pattern, name == null ? "" : name)).isEqualTo(matches);
  }

  @Test
  void theManualListsEveryKey() throws Exception {
    String manual = Files.readString(Jvm.ROOT.resolve("docs/options.md"));
    assertThat(Settings.KEYS).allMatch(key -> manual.contains("\n| `" + key + "` |"));
  }
}
