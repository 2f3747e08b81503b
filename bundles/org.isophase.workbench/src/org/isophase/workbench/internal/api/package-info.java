/** The window as views and drop-ins see it: the exported interfaces, put to work. */
@NullMarked
package org.isophase.workbench.internal.api;

import org.jspecify.annotations.NullMarked;
