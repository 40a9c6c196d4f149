/**
 * The watcher: one thread that looks at who is waiting, a hundred times a second. It finds the
 * waits for monitors, the holders to blame, and hangs. It never waits for the application or for a
 * name.
 */
@NullMarked
package io.rmrscope.watch;

import org.jspecify.annotations.NullMarked;
