/** The live table in a terminal. */
@NullMarked
package io.rmrscope.top;

import org.jspecify.annotations.NullMarked;
