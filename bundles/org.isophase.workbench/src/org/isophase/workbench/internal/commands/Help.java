package org.isophase.workbench.internal.commands;

/** The gestures that no menu shows. */
final class Help {
  static final String TEXT =
      """
      The menus show every key that has a command. The single keys work wherever no text is typed.

      In a view
          Click:  puts the crosshair there
          Wheel, Page Up, Page Down:  scroll through the slices
          Ctrl + wheel, +, -:  zoom
          Middle drag, Shift + drag:  pans
          Right drag:  sets window and level (with Shift: of the moving image)
          Double click:  enlarges the view, or shows all again
      Moving by hand
          Drag, arrow keys:  shift the moving image (Shift + arrow: ten voxels)
          Right drag, comma, full stop:  turn it about the crosshair
          In a mosaic these move a tile, and in a stack the section that is shown.

      Landmarks
          Click:  marks a point in one image, and then the same point in the other
          Drag, arrow keys:  move a landmark
          Drag in the overlay:  pulls the moving image into place, by a new pair
      Masks
          Box:  drag around what is to count. A box in another view trims it.
          Brushes:  drag to paint what counts, is left out or stays rigid; right-drag to erase.
          They act on the fixed image; press 2 to mask the moving one.
      Series
          Click or drag in the motion plot to go to a frame.
      """;

  private Help() {}
}
