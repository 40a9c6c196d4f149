package com.acme.host;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.concurrent.CountDownLatch;

/** Defines the classes called Plugin itself. Once closed, it hands files only to its maker. */
final class PluginLoader extends ClassLoader {
  /** Opens when another thread has come for a file and is being kept waiting. */
  final CountDownLatch keptWaiting = new CountDownLatch(1);

  final CountDownLatch reopened = new CountDownLatch(1);
  volatile boolean closed;

  private final Thread maker = Thread.currentThread();

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.contains("$Plugin")) {
      return super.loadClass(name, resolve);
    }
    try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] file = in.readAllBytes();
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : defineClass(name, file, 0, file.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  @Override
  public URL getResource(String name) {
    if (closed && Thread.currentThread() != maker) {
      keptWaiting.countDown();
      try {
        reopened.await();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
    return super.getResource(name);
  }
}
