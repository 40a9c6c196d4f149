package io.rmrscope.text;

import java.util.List;

/** Tells the application's own classes from the JDK's and from those of common libraries. */
public final class Libraries {
  private static final List<String> PACKAGES =
      List.of(
          "ch.qos.logback.",
          "com.fasterxml.",
          "com.github.benmanes.caffeine.",
          "com.google.common.",
          "com.google.protobuf.",
          "com.mchange.",
          "com.mysql.",
          "com.zaxxer.hikari.",
          "io.grpc.",
          "io.lettuce.",
          "io.micrometer.",
          "io.netty.",
          "io.opentelemetry.",
          "io.rmrscope.locks.",
          "io.undertow.",
          "io.vertx.",
          "jakarta.",
          "kafka.",
          "kotlin.",
          "kotlinx.",
          "okhttp3.",
          "oracle.jdbc.",
          "org.apache.",
          "org.eclipse.jetty.",
          "org.glassfish.",
          "org.h2.",
          "org.hibernate.",
          "org.jboss.",
          "org.mariadb.",
          "org.postgresql.",
          "org.slf4j.",
          "org.springframework.",
          "reactor.",
          "redis.clients.",
          "scala.",
          "tools.jackson.");

  private Libraries() {}

  /** Whether the class is in neither the JDK nor a library that is listed here. */
  public static boolean isApplication(String className) {
    if (className.isEmpty() || JdkClasses.mayContain(className)) {
      return false;
    }
    for (String library : PACKAGES) {
      if (className.startsWith(library)) {
        return false;
      }
    }
    return true;
  }
}
