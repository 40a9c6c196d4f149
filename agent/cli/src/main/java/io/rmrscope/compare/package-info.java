/** A against B: which differences between two sets of runs are larger than their noise. */
@NullMarked
package io.rmrscope.compare;

import org.jspecify.annotations.NullMarked;
