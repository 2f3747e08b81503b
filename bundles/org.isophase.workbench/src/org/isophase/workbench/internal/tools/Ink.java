package org.isophase.workbench.internal.tools;

import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.isophase.workbench.internal.widgets.Theme;

/** A bright colour with a black edge, which shows on any stain. */
enum Ink {
  YELLOW(0xffe000),
  CYAN(0x00e0ff),
  GREY(0xa0a0a0),
  GREEN(0x30e060),
  ORANGE(0xff7000);

  private final Color colour;

  Ink(int rgb) {
    colour = Theme.colour(rgb);
  }

  /** Has some lines drawn twice: wide in black, and narrow in this colour. */
  void stroke(GC gc, Runnable lines) {
    gc.setForeground(Theme.colour(0));
    gc.setLineWidth(4);
    lines.run();
    gc.setForeground(colour);
    gc.setLineWidth(2);
    lines.run();
    gc.setLineWidth(0);
  }

  void write(GC gc, String text, int x, int y) {
    gc.setBackground(Theme.colour(0));
    gc.setForeground(colour);
    gc.drawString(text, x, y);
  }
}
