/** Text that comes from users: decoding it, and showing it safely. */
@NullMarked
package io.rmrscope.text;

import org.jspecify.annotations.NullMarked;
