/** What the commands share: where reports come from, text layout, and how a command ends. */
@NullMarked
package io.rmrscope.command;

import org.jspecify.annotations.NullMarked;
