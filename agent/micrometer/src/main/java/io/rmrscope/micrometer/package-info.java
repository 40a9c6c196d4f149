/** The agent's meters, in an application's own Micrometer registry. */
@NullMarked
package io.rmrscope.micrometer;

import org.jspecify.annotations.NullMarked;
