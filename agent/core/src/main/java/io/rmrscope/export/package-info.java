/** Reports in other tools' formats. */
@NullMarked
package io.rmrscope.export;

import org.jspecify.annotations.NullMarked;
