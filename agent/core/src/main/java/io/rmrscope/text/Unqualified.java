package io.rmrscope.text;

import java.util.regex.Pattern;

/** Names of locks and classes as people say them. */
public final class Unqualified {
  private static final Pattern PACKAGE =
      Pattern.compile(
          "(?<![\\p{L}\\p{N}_$.])(?:[\\p{Ll}_][\\p{L}\\p{N}_]*+\\.){1,40}(?=[\\p{Lu}$])");

  private Unqualified() {}

  /** {@code Cache.lock} for {@code com.acme.Cache.lock}. */
  public static String name(String name) {
    return PACKAGE.matcher(name).replaceAll("");
  }
}
