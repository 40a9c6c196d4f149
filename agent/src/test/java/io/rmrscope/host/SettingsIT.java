package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.LateSettings;
import io.rmrscope.publish.Served;
import io.rmrscope.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent leaves the JDK's settings for the application to choose. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "elsewhere the port is opened through the JDK")
class SettingsIT {
  /** Each reads, as it is initialized, a setting that applications choose in {@code main}. */
  private static final List<String> READ_SETTINGS =
      List.of(
          "java/io/File$TempDirectory",
          "java/lang/ProcessImpl",
          "java/lang/VirtualThread",
          "java/net/InetAddress",
          "java/net/ProxySelector",
          "java/nio/channels/spi/SelectorProvider$Holder",
          "java/nio/file/TempFileHelper",
          "java/security/Security",
          "java/util/TimeZone",
          "java/util/concurrent/ForkJoinPool",
          "java/util/logging/LogManager",
          "javax/management/MBeanServerFactory",
          "jdk/internal/vm/ThreadContainers",
          "jdk/jfr/FlightRecorder",
          "sun/net/InetAddressCachePolicy",
          "sun/net/NetProperties",
          "sun/nio/ch/IOUtil",
          "sun/nio/ch/Net",
          "sun/security/jca/Providers",
          "sun/security/ssl/SSLContextImpl",
          "sun/util/locale/provider/LocaleProviderAdapter");

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"-Xmx64m", "-Xmx512m"})
  void afterReportsAndScrapes(String heap) throws IOException {
    Files.writeString(dir.resolve("agent.properties"), "interval=50ms\nnodes=numa\n");
    String options = "config=agent.properties,report=r.json";
    String log = "-Xlog:class+init=info:file=init.log:none:filecount=0";
    try (Served app = Served.start(dir, LateSettings.class, options, heap, log)) {
      assertThat(app.get("/metrics")).contains("LateSettings.LOCK");
      assertThat(app.get("/report.json")).contains("LateSettings.LOCK");
      Child.Result result = app.finish();
      assertThat(result.err()).doesNotContain("WARN");
      assertThat(result.out().lines())
          .containsExactly("ready", "127.0.0.9", "IPv4 only", "Pacific/Chatham", "37");
    }
    List<String> initialized =
        Files.readAllLines(dir.resolve("init.log")).stream()
            .filter(line -> line.contains(" Initializing '"))
            .map(line -> line.split("'", -1)[1])
            .toList();
    int configuring = initialized.indexOf("com/acme/host/LateSettings$Configuring");
    assertThat(initialized.subList(0, configuring)).filteredOn(READ_SETTINGS::contains).isEmpty();
    assertThat(initialized).contains("java/net/InetAddress");
  }
}
