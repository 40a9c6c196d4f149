package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rmrscope.config.OtlpOptions;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Gives a connection the user's PEM files. They are read each time, since they may be renewed. */
final class OtlpTls {
  private static final Pattern PRIVATE_KEY = Pattern.compile("-BEGIN PRIVATE KEY-+([^-]+)-");

  private OtlpTls() {}

  /** Without such files the connection keeps the JVM's own settings. */
  static void configure(HttpURLConnection connection, OtlpOptions options)
      throws IOException, GeneralSecurityException {
    String trusted = options.pemFile("CERTIFICATE");
    String chain = options.pemFile("CLIENT_CERTIFICATE");
    String key = options.pemFile("CLIENT_KEY");
    if (trusted != null || chain != null || key != null) {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(identity(chain, key), trust(trusted), null);
      ((HttpsURLConnection) connection).setSSLSocketFactory(context.getSocketFactory());
    }
  }

  private static TrustManager @Nullable [] trust(@Nullable String file)
      throws IOException, GeneralSecurityException {
    if (file == null) {
      return null;
    }
    KeyStore store = emptyStore();
    for (Certificate certificate : certificates(file)) {
      store.setCertificateEntry("trusted" + store.size(), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager @Nullable [] identity(
      @Nullable String chainFile, @Nullable String keyFile)
      throws IOException, GeneralSecurityException {
    if (chainFile == null && keyFile == null) {
      return null;
    } else if (chainFile == null || keyFile == null) {
      throw new IOException(
          "OTEL_EXPORTER_OTLP_CLIENT_KEY and _CLIENT_CERTIFICATE need each other");
    }
    Certificate[] chain = certificates(chainFile);
    KeyFactory keys = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm());
    KeyStore store = emptyStore();
    store.setKeyEntry("client", keys.generatePrivate(privateKey(keyFile)), new char[0], chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, new char[0]);
    return factory.getKeyManagers();
  }

  private static PKCS8EncodedKeySpec privateKey(String file) throws IOException {
    try (InputStream in = new FileInputStream(file)) {
      Matcher key = PRIVATE_KEY.matcher(new String(in.readAllBytes(), ISO_8859_1));
      if (!key.find()) {
        throw new IOException(
            file + " has no plain PKCS #8 key; convert it with openssl pkcs8 -topk8 -nocrypt");
      }
      return new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(key.group(1)));
    }
  }

  private static Certificate[] certificates(String file) throws IOException {
    try (InputStream in = new FileInputStream(file)) {
      Certificate[] all =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(in)
              .toArray(Certificate[]::new);
      if (all.length == 0) {
        throw new CertificateException("it is empty");
      }
      return all;
    } catch (CertificateException e) {
      throw new IOException(file + " has no PEM certificate: " + e.getMessage(), e);
    }
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    return store;
  }
}
