package io.rmrscope.bytecode;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/**
 * A class's supertypes and fields, by internal name.
 *
 * @param counted whether accesses to each declared field are counted
 * @param uncounted the fields that are marked as uncounted, contents and all
 * @param ownerField the field that is marked as the owning process
 */
public record ClassInfo(
    String name,
    List<String> supertypes,
    Map<String, Boolean> counted,
    List<String> uncounted,
    @Nullable String ownerField) {

  /** The start of the descriptor of each of the lock library's annotations. */
  public static final String ACCOUNTING = "Lio/rmrscope/locks/Accounting$";

  public static ClassInfo of(ClassNode type) {
    List<String> supertypes = new ArrayList<>(type.interfaces);
    if (type.superName != null) {
      supertypes.add(0, type.superName);
    }
    Map<String, Boolean> counted = new HashMap<>();
    List<String> uncounted = new ArrayList<>();
    String ownerField = null;
    boolean all = isMarked(type.visibleAnnotations, "Uncounted");
    for (FieldNode field : type.fields) {
      if (all || isMarked(field.visibleAnnotations, "Uncounted") || isGenerated(field.name)) {
        uncounted.add(field.name);
      }
      counted.put(
          field.name, (field.access & Opcodes.ACC_FINAL) == 0 && !uncounted.contains(field.name));
      if (field.desc.equals("I") && isMarked(field.visibleAnnotations, "Owner")) {
        ownerField = field.name;
      }
    }
    return new ClassInfo(type.name, supertypes, counted, uncounted, ownerField);
  }

  /** For a class of the JDK, which is far quicker to reflect on than to read. */
  static ClassInfo of(Class<?> type) {
    List<String> supertypes = new ArrayList<>();
    if (type.getSuperclass() != null) {
      supertypes.add(Type.getInternalName(type.getSuperclass()));
    }
    for (Class<?> implemented : type.getInterfaces()) {
      supertypes.add(Type.getInternalName(implemented));
    }
    Map<String, Boolean> counted = new HashMap<>();
    for (Field field : type.getDeclaredFields()) {
      counted.put(field.getName(), !Modifier.isFinal(field.getModifiers()));
    }
    return new ClassInfo(Type.getInternalName(type), supertypes, counted, List.of(), null);
  }

  /** Whether the annotations include the library's annotation of this simple name. */
  public static boolean isMarked(@Nullable List<AnnotationNode> annotations, String simpleName) {
    if (annotations != null) {
      for (AnnotationNode annotation : annotations) {
        if (annotation.desc.equals(ACCOUNTING + simpleName + ";")) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a member was added by a compiler or another agent, like a coverage tool's counters. */
  public static boolean isGenerated(String memberName) {
    return memberName.startsWith("$");
  }
}
