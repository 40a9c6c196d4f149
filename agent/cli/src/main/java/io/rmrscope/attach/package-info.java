/** The command line's side of starting and stopping the agent in a running JVM. */
@NullMarked
package io.rmrscope.attach;

import org.jspecify.annotations.NullMarked;
