/** The {@code bench} command: Yang and Anderson's experiment on this machine. */
@NullMarked
package io.rmrscope.bench;

import org.jspecify.annotations.NullMarked;
