package io.rmrscope.entry;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from jar entries that no other loader recognises as classes or
 * services. It sees the JDK and nothing of the application.
 */
final class PrivateLoader extends ClassLoader implements LongSupplier {
  static {
    registerAsParallelCapable();
  }

  private final ProtectionDomain domain;
  private final File file;
  private final ZipFile jar;

  PrivateLoader(ProtectionDomain domain) throws IOException, URISyntaxException {
    super("rmrscope", getPlatformClassLoader());
    this.domain = domain;
    this.file = new File(domain.getCodeSource().getLocation().toURI());
    this.jar = new ZipFile(file);
  }

  /**
   * A number that tells this build from another. It comes from the index that was read when the jar
   * was opened, so it holds even if the file has been replaced since.
   */
  @Override
  public long getAsLong() {
    long sum = 0;
    for (Enumeration<? extends ZipEntry> all = jar.entries(); all.hasMoreElements(); ) {
      sum += all.nextElement().getCrc();
    }
    return sum;
  }

  /** Looks in the jar first, so that a library on the boot class path cannot replace ours. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    ZipEntry entry =
        name.startsWith("java.") ? null : entry(name.replace('.', '/').concat(".class"));
    if (entry == null) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = jar.getInputStream(entry)) {
        byte[] bytes = in.readNBytes((int) entry.getSize());
        return defineClass(name, bytes, 0, bytes.length, domain);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ZipEntry entry = entry(name);
    try {
      return entry == null ? super.getResourceAsStream(name) : jar.getInputStream(entry);
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  protected @Nullable URL findResource(String name) {
    ZipEntry entry = entry(name);
    try {
      return entry == null
          ? null
          : URI.create("jar:" + file.toURI() + "!/" + entry.getName()).toURL();
    } catch (MalformedURLException e) {
      return null;
    }
  }

  @Override
  protected Enumeration<URL> findResources(String name) {
    URL url = findResource(name);
    return Collections.enumeration(url == null ? List.of() : List.of(url));
  }

  private @Nullable ZipEntry entry(String name) {
    return jar.getEntry("rmrscope-private/".concat(name).concat(".data"));
  }
}
