/** A lock inside Logback, from the finding through the swap to the verdict. */
@NullMarked
package io.rmrscope.samples.logging;

import org.jspecify.annotations.NullMarked;
