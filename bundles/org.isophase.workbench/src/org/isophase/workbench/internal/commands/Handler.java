package org.isophase.workbench.internal.commands;

import java.util.function.BooleanSupplier;
import org.eclipse.e4.core.di.annotations.CanExecute;
import org.eclipse.e4.core.di.annotations.Execute;

/**
 * What a command does. Eclipse asks whether it may at the moment of the key or the click, so a
 * shortcut works as soon as its command can.
 *
 * @param checked whether its menu entries and buttons show it as switched on
 */
public record Handler(BooleanSupplier enabled, Runnable action, BooleanSupplier checked) {
  /** Called by Eclipse. */
  @CanExecute
  public boolean canExecute() {
    return enabled.getAsBoolean();
  }

  /** Called by Eclipse. */
  @Execute
  public void execute() {
    action.run();
  }
}
