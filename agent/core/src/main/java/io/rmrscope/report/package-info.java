/** The report: what was measured, as immutable values and as a file. */
@NullMarked
package io.rmrscope.report;

import org.jspecify.annotations.NullMarked;
