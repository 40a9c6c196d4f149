package io.rmrscope.counting.app;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Another agent, which makes the synchronizer's release clear the thread's interrupt. The program
 * unlocks until that hook has run at every unlock of a long series.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class Hooked implements ClassFileTransformer {
  public static final int SERIES = 100_000;

  static final ReentrantLock lock = new ReentrantLock();

  private Hooked() {}

  public static void premain(String options, Instrumentation instrumentation) throws Exception {
    instrumentation.addTransformer(new Hooked(), true);
    instrumentation.retransformClasses(AbstractQueuedSynchronizer.class);
  }

  public static void main(String[] args) throws InterruptedException {
    Thread.sleep(1_500); // By now the agent would have forked.
    for (int hooked = 0; hooked < SERIES; ) {
      lock.lock();
      Thread.currentThread().interrupt();
      lock.unlock();
      hooked = Thread.interrupted() ? 0 : hooked + 1;
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> loaded, ProtectionDomain domain, byte[] file) {
    if (loaded != AbstractQueuedSynchronizer.class) {
      return null;
    }
    ClassNode type = new ClassNode();
    new ClassReader(file).accept(type, 0);
    for (MethodNode method : type.methods) {
      if (method.name.equals("release")) {
        method.instructions.insert(new InsnNode(Opcodes.POP));
        method.instructions.insert(
            new MethodInsnNode(Opcodes.INVOKESTATIC, "java/lang/Thread", "interrupted", "()Z"));
      }
    }
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }
}
