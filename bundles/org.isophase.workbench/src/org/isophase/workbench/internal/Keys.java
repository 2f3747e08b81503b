package org.isophase.workbench.internal;

import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;
import org.isophase.report.view.Scene;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Viewing;

/** The single keys that work wherever no text is being typed. */
final class Keys {
  static final String HELP =
      """
      Anywhere
          B\tflips between before and after
          1 to 8\tchoose how to compare
          N, M, L\tnavigate, move the image by hand, click landmarks
          F\tfits the image into the views

      In a view
          Click\tputs the crosshair there
          Wheel, Page Up, Page Down\tscroll through the slices
          Ctrl + wheel, +, -\tzoom
          Middle drag, Shift + drag\tpans
          Right drag\tsets window and level (with Shift: of the moving image)
          Double click\tenlarges the view, or shows all again

      Moving by hand
          Drag, arrow keys\tshift the moving image (Shift + arrow: ten voxels)
          Right drag, comma, full stop\tturn it about the crosshair

      Landmarks
          Click a point of the fixed image, then the same point of the moving image.
          One pair shifts the image, and three settle its rotation.
      """;

  private Keys() {}

  static void install(Shell shell, Desk desk) {
    shell
        .getDisplay()
        .addFilter(
            SWT.KeyDown,
            event -> {
              if (event.widget instanceof Control control
                  && control.getShell() == shell
                  && !(control instanceof Text)
                  && (event.stateMask & (SWT.MOD1 | SWT.ALT)) == 0
                  && handle(Character.toLowerCase(event.character), desk.viewing())) {
                event.doit = false;
                desk.changed();
              }
            });
  }

  private static boolean handle(char key, Viewing viewing) {
    switch (key) {
      case 'b' -> viewing.setAfter(!viewing.isAfter());
      case 'n' -> viewing.setTool(Viewing.Tool.NAVIGATE);
      case 'm' -> viewing.setTool(Viewing.Tool.NUDGE);
      case 'l' -> viewing.setTool(Viewing.Tool.LANDMARKS);
      case 'f' -> viewing.camera().fit();
      default -> {
        if (key < '1' || key >= '1' + Scene.Mode.values().length) {
          return false;
        }
        viewing.setMode(Scene.Mode.values()[key - '1']);
      }
    }
    return true;
  }
}
