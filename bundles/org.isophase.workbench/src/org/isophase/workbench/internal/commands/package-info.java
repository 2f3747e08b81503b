/** The handlers of the application model's commands, and the menus whose entries change. */
@NullMarked
package org.isophase.workbench.internal.commands;

import org.jspecify.annotations.NullMarked;
