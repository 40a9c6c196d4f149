/**
 * Mutual exclusion algorithms. Start with {@link io.rmrscope.locks.Locks}, which makes each by
 * name.
 *
 * <ul>
 *   <li><b>For production:</b> {@code FissileLock} and {@code BravoLock}. Their parts are named
 *       after them, but for bravo's {@code ReaderTable}, {@code OtherReaders} and {@code
 *       ThreadNumbers}.
 *   <li><b>The papers' listings:</b> each {@code *Mutex} class is one algorithm, with its source at
 *       the top. {@code Guard} and {@code SrswObject} build objects on them.
 *   <li><b>Parts that listings share:</b> the {@code *Algorithm} base classes, the {@code
 *       *PairLock}s of two processes, {@code Tree}, the {@code Phi*} classes and {@code
 *       RoundQueue}. {@code Local}, {@code Padded} and {@code Spaced} place variables, and {@code
 *       Waits} spins and parks.
 *   <li><b>The {@code Lock} layer:</b> {@code AlgorithmLock} makes a listing a reentrant lock, with
 *       {@code Seats} and {@code Line} to lend process numbers, {@code LockCondition} on {@code
 *       OrderedCondition}, and {@code Patience}.
 * </ul>
 */
@NullMarked
package io.rmrscope.locks;

import org.jspecify.annotations.NullMarked;
