/** One stretch of a run, from the timeline that its report keeps. */
@NullMarked
package io.rmrscope.stretch;

import org.jspecify.annotations.NullMarked;
