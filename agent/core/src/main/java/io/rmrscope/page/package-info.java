/** The report as one HTML page, live or in a file. */
@NullMarked
package io.rmrscope.page;

import org.jspecify.annotations.NullMarked;
