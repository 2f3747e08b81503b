/** What the window shows and works on. Only the window's thread may touch it. */
@NullMarked
package org.isophase.workbench.internal.state;

import org.jspecify.annotations.NullMarked;
