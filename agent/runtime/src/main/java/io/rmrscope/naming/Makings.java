package io.rmrscope.naming;

import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where a new object is going to be kept, from the frames that are making it. */
final class Makings {
  private final CallChain frames;

  Makings(CallChain frames) {
    this.frames = frames;
  }

  /** The homes of what the frame's call makes, and of its owners, innermost first. */
  List<Home> ofResult(int at) {
    Home home = home(at);
    List<Home> homes = new ArrayList<>(List.of(home));
    int owner = home.owner(frames);
    if (owner >= 0) {
      homes.addAll(owners(home.frame(), owner));
    }
    return homes;
  }

  /** The owner either gets a new object, or calls one that it has, which makes the lock inside. */
  private List<Home> owners(int inner, int owner) {
    Field kept = keptOnTheWay(inner, owner);
    if (kept != null && kept.isStatic()) {
      return List.of();
    }
    CallSite site = frames.site(owner);
    boolean reflective = site != null && site.isReflective();
    boolean callsAnObject =
        site != null
            && !reflective
            && site.receiver() != null
            && !site.call().name.equals("<init>");
    if (callsAnObject && kept != null) {
      return new Uses(frames).ofReceiver(owner);
    }
    List<Home> ofResult = ofResult(owner);
    if (ofResult.get(0).field() != null) {
      return ofResult;
    } else if (callsAnObject && frames.layer(inner) == Layer.WRAPPER) {
      List<Home> ofReceiver = new Uses(frames).ofReceiver(owner);
      return ofReceiver.get(0).field() != null ? ofReceiver : ofResult;
    }
    // What makes objects by reflection, such as a container of beans, makes them for others.
    return reflective ? List.of() : ofResult;
  }

  private Home home(int at) {
    CallSite site = frames.site(at);
    if (site == null) {
      return new Home(frames.method(at), at);
    }
    Destination kept = Destination.of(site, frames.wrappers);
    Field field = kept.field();
    if (field != null) {
      return new Home(field, at);
    } else if (kept.isReturned() && frames.layer(at) != Layer.JDK) {
      Home above = handedUp(at);
      return above != null ? above : new Home(frames.method(at), at);
    }
    String local = kept.local();
    Field handedTo = kept.handedTo();
    String text = local == null ? frames.method(at) : frames.method(at) + ':' + local;
    return new Home(text, at, null, handedTo == null ? null : handedTo.text());
  }

  /** Where the callers of a factory keep its result. Null if the factory is the better name. */
  private @Nullable Home handedUp(int factory) {
    int caller = factory + 1;
    while (caller < frames.size() && frames.layer(caller).isBelow(frames.layer(factory))) {
      caller++;
    }
    CallSite site = caller < frames.size() ? frames.site(caller) : null;
    if (site == null) {
      return null;
    } else if (caller == factory + 1) {
      Home above = home(caller);
      return above.field() == null && site.isReflective() ? null : above;
    }
    // A container called the factory, as computeIfAbsent calls a lambda.
    Source container = site.receiver();
    Field field =
        container != null
                && Provenance.of(site.code(), container, frames.wrappers) instanceof Field held
            ? held
            : Destination.of(site, frames.wrappers).field();
    return field == null ? null : new Home(field.element(), caller);
  }

  /** The field of an existing object or of a class in which the finished object is stored. */
  private @Nullable Field keptOnTheWay(int inner, int owner) {
    for (int at = owner - 1; at >= inner && !frames.get(at).method().equals("<init>"); at--) {
      CallSite site = frames.site(at);
      Field field = site == null ? null : Destination.of(site, frames.wrappers).field();
      if (field != null) {
        return field;
      }
    }
    return null;
  }
}
