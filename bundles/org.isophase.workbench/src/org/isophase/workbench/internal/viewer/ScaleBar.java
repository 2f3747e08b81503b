package org.isophase.workbench.internal.viewer;

import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.isophase.report.Report;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.internal.state.Microscopy;

/** A bar of a round length in the lower left corner of a view. */
record ScaleBar(int pixels, String text) {
  private static final Color WHITE = new Color(255, 255, 255);
  private static final Color BLACK = new Color(0, 0, 0);

  /** The longest of 1, 2 or 5 times a power of ten that takes at most a quarter of the view. */
  static ScaleBar of(Viewport view, Microscopy.Unit unit) {
    double pixel = view.grid().spacing(0) * unit.factor();
    double most = pixel * view.width() / 4;
    double power = Math.pow(10, Math.floor(Math.log10(most)));
    double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    return new ScaleBar(
        (int) Math.round(length / pixel),
        unit.name().equals("µm") && length >= 1000
            ? Report.number(length / 1000) + " mm"
            : Report.number(length) + " " + unit.name());
  }

  /** Draws it on a dark ground, so that it shows on any stain, at the size of the font. */
  void draw(GC gc, int left, int bottom) {
    Point size = gc.stringExtent(text);
    int gap = Math.max(2, size.y / 5);
    int width = Math.max(pixels, size.x);
    gc.setBackground(BLACK);
    gc.setAlpha(150);
    gc.fillRectangle(left + gap, bottom - size.y - 4 * gap, width + 2 * gap, size.y + 3 * gap);
    gc.setAlpha(255);
    gc.setForeground(WHITE);
    gc.drawString(
        text, left + 2 * gap + (width - size.x) / 2, bottom - size.y - 3 * gap - gap / 2, true);
    gc.setBackground(WHITE);
    gc.fillRectangle(left + 2 * gap + (width - pixels) / 2, bottom - 3 * gap, pixels, gap);
  }
}
