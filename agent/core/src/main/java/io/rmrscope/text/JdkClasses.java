package io.rmrscope.text;

/** Tells the JDK's classes from the application's. Names may have dots or slashes. */
public final class JdkClasses {
  private JdkClasses() {}

  /** The exact answer, for a class that is at hand. */
  public static boolean contains(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return type.getModule().isNamed()
        && (loader == null
            || loader == ClassLoader.getPlatformClassLoader()
            || isUnder("jdk", type.getName()));
  }

  /** Whether the name is in a package that only the JDK uses. */
  public static boolean contains(String name) {
    return isUnder("java", name) || isUnder("jdk", name) || isUnder("sun", name);
  }

  /** As {@link #contains(String)}, with the packages that the JDK shares with libraries. */
  public static boolean mayContain(String name) {
    return contains(name)
        || isUnder("javax", name)
        || isUnder("com.sun", name)
        || isUnder("com/sun", name);
  }

  private static boolean isUnder(String root, String name) {
    int end = root.length();
    return name.startsWith(root) && (name.startsWith(".", end) || name.startsWith("/", end));
  }
}
