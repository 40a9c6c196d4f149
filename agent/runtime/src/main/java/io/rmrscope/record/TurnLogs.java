package io.rmrscope.record;

import io.rmrscope.report.Turns;
import io.rmrscope.swap.Rotation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@link TurnLog} of each lock whose algorithms take turns. Only the collector touches it. */
final class TurnLogs {
  private record Key(String lock, Rotation rotation) {}

  private final Map<Key, TurnLog> logs = new LinkedHashMap<>();
  private final boolean knowsAcquisitions;

  TurnLogs(boolean knowsAcquisitions) {
    this.knowsAcquisitions = knowsAcquisitions;
  }

  TurnLog of(String lock, Rotation rotation) {
    List<String> sides = rotation.labels().subList(0, rotation.sides());
    return logs.computeIfAbsent(
        new Key(lock, rotation), unused -> new TurnLog(lock, sides, knowsAcquisitions));
  }

  void beginTurn(long now) {
    logs.values().forEach(log -> log.beginTurn(now));
  }

  void endTurn(long now) {
    logs.forEach(
        (key, log) -> log.endTurn(key.rotation.getAsInt(), key.rotation.isLastOfRound(), now));
  }

  List<Turns> toReport(long turnNanos) {
    List<Turns> all = new ArrayList<>();
    logs.forEach((key, log) -> all.add(log.toReport(turnNanos, key.rotation.pattern)));
    return all;
  }
}
