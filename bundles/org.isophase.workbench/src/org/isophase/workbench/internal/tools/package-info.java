/** Our mouse tools, which the slices know only as the {@code Tool} that a drop-in can be too. */
@NullMarked
package org.isophase.workbench.internal.tools;

import org.jspecify.annotations.NullMarked;
