/** Names a lock after the place that made it or uses it. */
@NullMarked
package io.rmrscope.naming;

import org.jspecify.annotations.NullMarked;
