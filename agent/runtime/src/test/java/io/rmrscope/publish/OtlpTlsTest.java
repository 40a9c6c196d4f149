package io.rmrscope.publish;

import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.rmrscope.config.Options;
import io.rmrscope.config.OtlpOptions;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtlpTlsTest {
  private static final String PASSWORD = "changeit";

  @TempDir Path dir;

  @Test
  void pushesToACollectorWithItsOwnCertificateThatWantsTheClients() throws Exception {
    KeyStore store = selfSigned();
    String certificate = pem("CERTIFICATE", store.getCertificate("mykey").getEncoded());
    String key = pem("PRIVATE KEY", store.getKey("mykey", PASSWORD.toCharArray()).getEncoded());
    try (ScriptedCollector collector = new ScriptedCollector(demandingServer(store))) {
      Map<String, String> files = new HashMap<>();
      assertThat(post(collector, files).problem()).contains("SSLHandshakeException");
      files.put("OTEL_EXPORTER_OTLP_CERTIFICATE", key);
      assertThat(post(collector, files).problem()).contains(key + " has no PEM certificate");
      files.put("OTEL_EXPORTER_OTLP_CERTIFICATE", certificate);
      assertThat(post(collector, files).arrived()).isFalse();
      files.put("OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE", certificate);
      files.put("OTEL_EXPORTER_OTLP_CLIENT_KEY", key);
      assertThat(post(collector, files)).isEqualTo(OtlpAnswer.ACCEPTED);
      assertThat(collector.received).hasSize(1);
    }
  }

  private static OtlpAnswer post(ScriptedCollector collector, Map<String, String> environment) {
    OtlpOptions options =
        Options.parse("otlp=https://" + collector.address(), new Properties(), environment).otlp();
    byte[] body = new Metrics(report()::build, 1000).otlp(Map.of(), System::currentTimeMillis);
    return new OtlpClient(options.endpoint(), options).post(body);
  }

  private KeyStore selfSigned() throws Exception {
    List<String> command = new ArrayList<>(List.of(Jvm.JAVA.resolveSibling("keytool").toString()));
    String arguments = "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore keys";
    command.addAll(List.of((arguments + " -storepass " + PASSWORD).split(" ", -1)));
    new Child(dir, command, Map.of()).await().assertSuccess();
    return KeyStore.getInstance(dir.resolve("keys").toFile(), PASSWORD.toCharArray());
  }

  private String pem(String label, byte[] content) throws IOException {
    String text =
        "-----BEGIN %s-----\n%s\n-----END %s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(content), label);
    return Files.writeString(dir.resolve(label + ".pem"), text).toString();
  }

  private static HttpsServer demandingServer(KeyStore store) throws Exception {
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer server = HttpsServer.create(ScriptedCollector.ANY_PORT, 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = context.getDefaultSSLParameters();
            parameters.setNeedClientAuth(true);
            connection.setSSLParameters(parameters);
          }
        });
    return server;
  }
}
