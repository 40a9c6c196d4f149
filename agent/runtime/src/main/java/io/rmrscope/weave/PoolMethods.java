package io.rmrscope.weave;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.config.Options;
import io.rmrscope.probe.Op;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** The rules for which methods borrow from a pool, and which return to it. */
public final class PoolMethods {
  private static final int BORROWS = Op.ACQUIRE | Op.POOL | Op.OWNERLESS;
  private static final int RETURNS = Op.RELEASE | Op.POOL | Op.OWNERLESS;
  private static final int DISCARDS = RETURNS | Op.IF_HELD;

  private static final String HIKARI = "com.zaxxer.hikari.pool.HikariPool";
  private static final String TOMCAT = "org.apache.tomcat.jdbc.pool.ConnectionPool";

  /** These three are often shaded, as Tomcat's DBCP is. */
  private static final String COMMONS = "*.pool2.impl.Generic*ObjectPool";

  private static final String HTTP_4 = "*.http.pool.AbstractConnPool";
  private static final String HTTP_5 =
      "*.hc.client5.http.impl.io.PoolingHttpClientConnectionManager";

  /** Before HttpCore 5.3, a lease waits here, in {@code Object.wait}. */
  private static final String HTTP_5_FUTURE = "*.hc.core5.concurrent.BasicFuture";

  private final List<Rule> rules = new ArrayList<>();
  private final ClassPatterns exclude;

  private record Rule(String classes, String methods, int op) {}

  /** A pool of the user's is returned to by the methods that {@code release} names. */
  PoolMethods(Options options) {
    exclude = options.exclude();
    add(HIKARI, BORROWS, "getConnection");
    add(HIKARI, RETURNS, "recycle");
    add(HIKARI, DISCARDS, "closeConnection");
    add(TOMCAT, BORROWS, "borrowConnection");
    add(TOMCAT, RETURNS, "returnConnection");
    add(COMMONS, BORROWS, "borrowObject");
    add(COMMONS, RETURNS, "returnObject");
    add(COMMONS, DISCARDS, "invalidateObject");
    add(HTTP_4, BORROWS, "getPoolEntryBlocking");
    add(HTTP_4, RETURNS, "release");
    add(HTTP_5 + "$*", BORROWS, "get");
    add(HTTP_5, RETURNS, "release");
    for (String pool : options.pools()) {
      String classes = pool.substring(0, pool.indexOf('#'));
      add(classes, BORROWS, pool.substring(pool.indexOf('#') + 1));
      for (String release : options.release()) {
        int hash = release.indexOf('#');
        if (hash < 0 || ClassPatterns.matches(release.substring(0, hash), classes)) {
          add(classes, RETURNS, release.substring(hash + 1));
        }
      }
    }
  }

  private void add(String classes, int op, String methods) {
    rules.add(new Rule(classes, methods, op));
  }

  /** It runs for every class that loads, so it allocates nothing. */
  boolean mayHave(String className) {
    for (int i = 0; i < rules.size(); i++) {
      if (matches(rules.get(i).classes, className)) {
        return !exclude.matches(className);
      }
    }
    return isWaitedIn(className);
  }

  static boolean isWaitedIn(String className) {
    return matches(HTTP_5_FUTURE, className);
  }

  /** The {@link Op} of a method, or {@link Boundaries#NONE}. */
  int of(String className, String method) {
    for (Rule rule : rules) {
      if (matches(rule.classes, className) && ClassPatterns.matches(rule.methods, method)) {
        return method.startsWith("<") ? Boundaries.NONE : rule.op;
      }
    }
    return Boundaries.NONE;
  }

  boolean seesReturns(ClassNode type) {
    String className = type.name.replace('/', '.');
    boolean sees = matches(HTTP_5 + "$*", className);
    for (MethodNode method : type.methods) {
      sees |= of(className, method.name) == RETURNS;
    }
    return sees;
  }

  public boolean borrows(StackTraceElement frame) {
    return of(frame.getClassName(), frame.getMethodName()) == BORROWS;
  }

  /** Most classes are ruled out by the pattern's last letter. */
  private static boolean matches(String pattern, String className) {
    char last = pattern.charAt(pattern.length() - 1);
    return (last == '*' || last == className.charAt(className.length() - 1))
        && ClassPatterns.matches(pattern, className);
  }

  /** Whether the class is an anonymous one, whose methods act for the instance around it. */
  static boolean isAnonymousPart(ClassNode type) {
    int nested = type.name.lastIndexOf('$');
    if (nested < 0 || !Character.isDigit(type.name.charAt(type.name.length() - 1))) {
      return false;
    }
    for (FieldNode field : type.fields) {
      if (field.name.equals("this$0")) {
        return field.desc.equals("L" + type.name.substring(0, nested) + ";");
      }
    }
    return false;
  }
}
