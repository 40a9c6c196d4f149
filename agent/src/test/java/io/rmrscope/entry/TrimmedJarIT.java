package io.rmrscope.entry;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Jvm;
import java.io.Closeable;
import java.io.File;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The build picks Byte Buddy's classes by name. These are enough for each use of it. */
class TrimmedJarIT {
  private static final String LOCATOR = "net.bytebuddy.dynamic.ClassFileLocator";

  private static ClassLoader loader;

  @BeforeAll
  static void openTheJar() throws Exception {
    CodeSource jar = new CodeSource(Jvm.AGENT_JAR.toUri().toURL(), (CodeSigner[]) null);
    loader = new PrivateLoader(new ProtectionDomain(jar, null));
  }

  @Test
  void eachOfItsClassesInitialises() throws Exception {
    try (ZipFile jar = new ZipFile(Jvm.AGENT_JAR.toFile())) {
      List<String> names =
          jar.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.startsWith("rmrscope-private/net/bytebuddy/"))
              .map(name -> name.replaceAll("^[^/]*/|\\.class\\.data$", "").replace('/', '.'))
              .toList();
      assertThat(names).hasSizeBetween(10, 50);
      for (String name : names) {
        assertThat(Class.forName(name, true, loader).getClassLoader()).isSameAs(loader);
      }
    }
  }

  @Test
  void aClassFileIsFoundInAFolderInAJarAndThroughALoader() throws Exception {
    File folder = new File(Jvm.classPathOf(TrimmedJarIT.class));
    assertFinds(
        TrimmedJarIT.class, type("$ForFolder").getConstructor(File.class).newInstance(folder));
    assertFinds(
        Entry.class,
        type("$ForJarFile").getMethod("of", File.class).invoke(null, Jvm.AGENT_JAR.toFile()));
    assertFinds(
        String.class,
        type("$ForClassLoader").getMethod("of", ClassLoader.class).invoke(null, (Object) null));
  }

  private static void assertFinds(Class<?> wanted, Object locator) throws Exception {
    try (Closeable open = (Closeable) locator) {
      Object found = type("").getMethod("locate", String.class).invoke(open, wanted.getName());
      assertThat((byte[]) type("$Resolution").getMethod("resolve").invoke(found))
          .startsWith(0xca, 0xfe);
    }
  }

  private static Class<?> type(String nested) throws ClassNotFoundException {
    return loader.loadClass(LOCATOR + nested);
  }
}
