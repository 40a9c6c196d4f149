/**
 * The runtime that woven code calls.
 *
 * <p>The build renames these classes into {@code java.util.concurrent.locks}, and the agent defines
 * them in {@code java.base}, where every class loader and module can see them. They therefore use
 * nothing but {@code java.base}, and no lambda, nested class or {@code Lock}.
 *
 * <p>Start at {@link io.rmrscope.probe.LockProbes} for acquires and releases, {@link
 * io.rmrscope.probe.AccessProbes} for accesses and {@link io.rmrscope.probe.WaitProbes} for waits.
 * The comments use these words:
 *
 * <dl>
 *   <dt>passage
 *   <dd>One successful acquire and its release. Each of the two is a <em>section</em>.
 *   <dt>followed, watched, traced
 *   <dd>A followed call is timed. A watched passage has its accesses seen too. A traced one is
 *       watched while all its lock's passages are, so that its cache misses are right.
 *   <dt>window
 *   <dd>A stretch of time in which every passage of one lock is watched.
 *   <dt>countdown, stride, sample, follower
 *   <dd>Each acquire takes one from a countdown. The acquire that finds it at 0 is a sample, which
 *       restarts it at a stride. The followers run it down again, and count as like the sample.
 *   <dt>row, lane, cell
 *   <dd>The countdowns are a table. A thread picks the row. A lock picks a cell of another table,
 *       which names the column, or lane. Busy locks get a lane for their site.
 *   <dt>pin
 *   <dd>While a cell is pinned, every acquire and release of its locks takes the probes' slow path.
 *   <dt>site, recorder
 *   <dd>Locks that are made at one site of the application's code share a recorder.
 *   <dt>foreign
 *   <dd>Of a lock from outside the JDK.
 *   <dt>muted
 *   <dd>Of a thread whose probes do nothing, because it is running the agent's own code.
 * </dl>
 */
@NullMarked
package io.rmrscope.probe;

import org.jspecify.annotations.NullMarked;
