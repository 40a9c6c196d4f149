package io.rmrscope.naming;

import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.bytecode.Source;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Finds where an object that is in use is kept, from the frames that use it. */
final class Uses {
  private final CallChain frames;

  Uses(CallChain frames) {
    this.frames = frames;
  }

  /** The homes of the receiver of the frame's call, and of its owners, innermost first. */
  List<Home> ofReceiver(int at) {
    CallSite site = frames.site(at);
    Source receiver = site == null ? null : site.receiver();
    return site == null || receiver == null
        ? withOwners(new Home(frames.method(at), at))
        : withOwners(home(at, Provenance.of(site.code(), receiver, frames.wrappers)));
  }

  List<Home> withOwners(Home home) {
    List<Home> homes = new ArrayList<>(List.of(home));
    int owner = home.owner(frames);
    if (owner >= 0) {
      homes.addAll(ofReceiver(owner));
    }
    return homes;
  }

  /** Follows a parameter up the stack. With no field, the first frame of the last layer will do. */
  Home home(int start, @Nullable Variable first) {
    Home fallback = unkept(start, first);
    int at = start;
    Variable variable = first;
    while (variable instanceof Variable.Parameter parameter && at + 1 < frames.size()) {
      FrameCode callee = frames.code(at);
      CallSite caller = frames.site(at + 1);
      if (callee == null
          || caller == null
          || !caller.callsDirectly(callee.code())
          || isCallback(at)) {
        break;
      }
      MethodCode code = caller.code();
      Source argument = code.flow().arguments(caller.index()).get(parameter.position());
      variable = Provenance.of(code, argument, frames.wrappers);
      at++;
      if (frames.layer(fallback.frame()).isBelow(frames.layer(at))) {
        fallback = unkept(at, variable);
      }
    }
    if (variable instanceof Variable.Field field) {
      return field.isOuterThis()
          ? new Home(Type.getType(field.descriptor()).getClassName(), at)
          : new Home(field, at);
    } else if (variable instanceof Variable.Local local) {
      return new Home(frames.method(at) + ':' + local.name(), at);
    } else if (variable instanceof Variable.Literal literal) {
      String name = Names.stable(literal.className()) + ".class";
      return new Home(new Variable.Field(name, "Ljava/lang/Class;", true, false), at);
    }
    return fallback;
  }

  /** What the JDK passes to the application comes from fields that mean nothing to its authors. */
  private boolean isCallback(int at) {
    return frames.layer(at) != Layer.JDK && frames.layer(at + 1) == Layer.JDK;
  }

  private boolean isThis(int at, @Nullable Variable variable) {
    FrameCode frame = frames.code(at);
    return variable instanceof Variable.Parameter parameter
        && parameter.position() == 0
        && frame != null
        && (frame.code().method().access & Opcodes.ACC_STATIC) == 0;
  }

  private Home unkept(int at, @Nullable Variable variable) {
    return new Home(isThis(at, variable) ? frames.className(at) : frames.method(at), at);
  }
}
