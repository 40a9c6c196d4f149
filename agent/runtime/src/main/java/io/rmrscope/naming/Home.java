package io.rmrscope.naming;

import io.rmrscope.naming.Variable.Field;
import org.jspecify.annotations.Nullable;

/**
 * Where one layer keeps a lock, or the object that has the lock inside: one part of a name.
 *
 * @param frame the frame that showed it
 * @param field null if the text is only a method, a local variable or a class
 * @param byUse what the layer's own use of the object would show, where that is known to differ
 */
record Home(String text, int frame, @Nullable Field field, @Nullable String byUse) {
  Home(String text, int frame) {
    this(text, frame, null, null);
  }

  Home(Field field, int frame) {
    this(field.text(), frame, field, null);
  }

  /** The frame that calls into this layer from the next. Negative if no object owns this home. */
  int owner(CallChain frames) {
    return field != null && field.isStatic() ? -1 : frames.ownerOf(frame);
  }
}
