package io.rmrscope.explore;

import io.rmrscope.locks.Mutex;
import io.rmrscope.locks.WaitPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a woven copy of the library's package, with the test classes that are in it. */
final class WeavingLoader extends ClassLoader {
  /** The types through which the explorer talks to the copy. */
  private static final Set<String> SHARED =
      Set.of(Mutex.class.getName(), WaitPolicy.class.getName());

  private static final Remapper STAND_INS =
      new SimpleRemapper(
          Opcodes.ASM9,
          "java/util/concurrent/locks/AbstractQueuedLongSynchronizer",
          "io/rmrscope/locks/QueueingSynchronizer");

  WeavingLoader() {
    super(WeavingLoader.class.getClassLoader());
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("io.rmrscope.locks.") || SHARED.contains(name)) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] woven = weave(new ClassReader(in));
      return defineClass(name, woven, 0, woven.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static byte[] weave(ClassReader reader) {
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    type.methods.replaceAll(method -> weave(type.name, method));
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    type.accept(new ClassRemapper(writer, STAND_INS));
    return writer.toByteArray();
  }

  private static MethodNode weave(String owner, MethodNode method) {
    if (method.name.startsWith("<") || method.instructions.size() == 0) {
      return method;
    }
    MethodNode woven = new MethodNode(method.access, method.name, method.desc, null, null);
    method.accept(new StepInserter(owner, new Resumable(owner, method, woven)));
    return woven;
  }
}
