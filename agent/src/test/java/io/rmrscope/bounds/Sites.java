package io.rmrscope.bounds;

import io.rmrscope.locks.Guard;
import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import io.rmrscope.locks.SrswCounter;
import io.rmrscope.locks.WaitPolicy;
import java.util.concurrent.locks.Lock;

/**
 * One field for each experiment, because the agent names a lock after the field that it is put in.
 */
final class Sites {
  static Mutex oneOf2,
      oneOf4,
      oneOf8,
      oneOf16,
      oneOf32,
      oneOf64,
      oneOf1024,
      twoOf2,
      fiveOf5,
      eightOf8,
      allOf64,
      twoOf1024,
      eightOf1024,
      lateLink,
      rehearsal,
      shortWait,
      longWait;
  static Lock lockAlone, timedWait;
  static Guard guardAlone, guardInTurns;
  static SrswCounter counterAlone, counterOf8, counterLongWait;

  private Sites() {}

  static Mutex oneOf2(String name) {
    oneOf2 = Locks.mutex(name, 2);
    return oneOf2;
  }

  static Mutex oneOf4(String name) {
    oneOf4 = Locks.mutex(name, 4);
    return oneOf4;
  }

  static Mutex oneOf8(String name) {
    oneOf8 = Locks.mutex(name, 8);
    return oneOf8;
  }

  static Mutex oneOf16(String name) {
    oneOf16 = Locks.mutex(name, 16);
    return oneOf16;
  }

  static Mutex oneOf32(String name) {
    oneOf32 = Locks.mutex(name, 32);
    return oneOf32;
  }

  static Mutex oneOf64(String name) {
    oneOf64 = Locks.mutex(name, 64);
    return oneOf64;
  }

  static Mutex oneOf1024(String name) {
    oneOf1024 = Locks.mutex(name, 1024);
    return oneOf1024;
  }

  static Mutex twoOf2(String name) {
    twoOf2 = Locks.mutex(name, 2);
    return twoOf2;
  }

  static Mutex fiveOf5(String name) {
    fiveOf5 = Locks.mutex(name, 5);
    return fiveOf5;
  }

  static Mutex eightOf8(String name) {
    eightOf8 = Locks.mutex(name, 8);
    return eightOf8;
  }

  static Mutex allOf64(String name) {
    allOf64 = Locks.mutex(name, 64);
    return allOf64;
  }

  static Mutex twoOf1024(String name) {
    twoOf1024 = Locks.mutex(name, 1024);
    return twoOf1024;
  }

  static Mutex eightOf1024(String name) {
    eightOf1024 = Locks.mutex(name, 1024);
    return eightOf1024;
  }

  static Mutex lateLink() {
    lateLink = Locks.mutex("mcs", 3);
    return lateLink;
  }

  static Mutex rehearsal(String name) {
    rehearsal = Locks.mutex(name, 8, WaitPolicy.SPIN);
    return rehearsal;
  }

  static Mutex shortWait(String name) {
    shortWait = Locks.mutex(name, 8, WaitPolicy.SPIN);
    return shortWait;
  }

  static Mutex longWait(String name) {
    longWait = Locks.mutex(name, 8, WaitPolicy.SPIN);
    return longWait;
  }

  static Lock lockAlone(String name) {
    lockAlone = Locks.create(name, 4);
    return lockAlone;
  }

  static Lock timedWait(String name) {
    timedWait = Locks.create(name, 4);
    return timedWait;
  }

  static Guard guardAlone() {
    guardAlone = new Guard(4);
    return guardAlone;
  }

  static Guard guardInTurns() {
    guardInTurns = new Guard(8);
    return guardInTurns;
  }

  static SrswCounter counterAlone() {
    counterAlone = new SrswCounter(3, SrswExperiments.LIMIT);
    return counterAlone;
  }

  static SrswCounter counterOf8() {
    counterOf8 = new SrswCounter(8, SrswExperiments.LIMIT);
    return counterOf8;
  }

  static SrswCounter counterLongWait() {
    counterLongWait = new SrswCounter(3, SrswExperiments.LIMIT, WaitPolicy.SPIN);
    return counterLongWait;
  }
}
