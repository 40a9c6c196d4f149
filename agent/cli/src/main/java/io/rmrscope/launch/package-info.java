/** Child JVMs for the commands that run experiments. */
@NullMarked
package io.rmrscope.launch;

import org.jspecify.annotations.NullMarked;
