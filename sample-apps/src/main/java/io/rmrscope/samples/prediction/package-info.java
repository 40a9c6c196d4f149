/** Holds the time that the agent says goes on moving cache lines against the time that is lost. */
@NullMarked
package io.rmrscope.samples.prediction;

import org.jspecify.annotations.NullMarked;
