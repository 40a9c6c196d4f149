/** What a report means, in plain words and with the figures behind them. */
@NullMarked
package io.rmrscope.findings;

import org.jspecify.annotations.NullMarked;
