/** What menus, buttons and keys do. */
@NullMarked
package org.isophase.workbench.internal.actions;

import org.jspecify.annotations.NullMarked;
