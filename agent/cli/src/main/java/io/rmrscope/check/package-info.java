/** Holds locks to budgets, so that a build can fail. */
@NullMarked
package io.rmrscope.check;

import org.jspecify.annotations.NullMarked;
