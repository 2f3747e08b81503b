/** Dialogs, and shorthands for SWT's widgets. */
@NullMarked
package org.isophase.workbench.internal.widgets;

import org.jspecify.annotations.NullMarked;
