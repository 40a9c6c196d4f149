/** One stretch of a run, from the timeline that its report keeps or from two reports. */
@NullMarked
package io.rmrscope.stretch;

import org.jspecify.annotations.NullMarked;
