package io.rmrscope.naming;

import io.rmrscope.config.ClassPatterns;
import java.util.List;

/** The library classes whose locks belong to the code that owns the object. */
final class Wrappers {
  private static final ClassPatterns BUILT_IN =
      new ClassPatterns(
          List.of(
              "org.eclipse.jetty.util.thread.AutoLock*",
              "com.google.common.util.concurrent.Striped*",
              "com.google.common.util.concurrent.ForwardingLock",
              "com.google.common.util.concurrent.Monitor*",
              "com.google.common.cache.*",
              "com.github.benmanes.caffeine.*",
              "org.apache.commons.pool*",
              "org.apache.commons.dbcp*",
              "org.apache.tomcat.dbcp.*",
              "org.apache.tomcat.jdbc.pool.*",
              "com.zaxxer.hikari.*",
              "org.apache.http.*",
              "org.apache.hc.*"));

  /** They borrow from pools that are not theirs, and which of them comes first is chance. */
  private static final ClassPatterns BORROWERS =
      new ClassPatterns(
          List.of(
              "org.springframework.jdbc.*",
              "org.springframework.orm.*",
              "org.springframework.boot.*",
              "org.hibernate.*",
              "org.apache.ibatis.*",
              "org.jooq.*",
              "org.jdbi.*",
              "org.flywaydb.*",
              "liquibase.*"));

  private final ClassPatterns added;

  Wrappers(ClassPatterns added) {
    this.added = added;
  }

  /** Takes a name with dots or slashes. */
  boolean contains(String className) {
    String dotted = className.replace('/', '.');
    return BUILT_IN.matches(dotted) || added.matches(dotted);
  }

  Layer layerOf(CallFrame frame) {
    if (frame.isJdk()) {
      return Layer.JDK;
    }
    return contains(frame.className()) ? Layer.WRAPPER : Layer.APPLICATION;
  }

  /**
   * Whether a database framework asks for a connection, which tells nothing of the pool's owner.
   */
  static boolean onlyBorrows(CallFrame caller, CallFrame callee) {
    return callee.method().equals("getConnection") && BORROWERS.matches(caller.className());
  }
}
