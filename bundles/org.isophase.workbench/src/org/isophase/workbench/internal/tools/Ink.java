package org.isophase.workbench.internal.tools;

import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageDataProvider;
import org.eclipse.swt.graphics.PaletteData;
import org.eclipse.swt.widgets.Display;
import org.isophase.report.view.ColourMap;
import org.isophase.workbench.internal.widgets.Theme;

/** A bright colour with a black edge, which shows on any stain. */
enum Ink {
  YELLOW(0xffe000),
  CYAN(0x00e0ff),
  GREY(0xa0a0a0),
  GREEN(0x30e060),
  ORANGE(0xff7000);

  /** Of a ring, in pixels. */
  static final int RADIUS = 6;

  private static final int REACH = RADIUS + 3;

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

  /** Stamps a ring, which takes a fraction of the time that stroking it would. */
  void ring(GC gc, int x, int y) {
    Display display = Display.getCurrent();
    String key = Ink.class.getName() + this;
    if (display.getData(key) == null) {
      Image made = new Image(display, (ImageDataProvider) this::ring);
      display.disposeExec(made::dispose);
      display.setData(key, made);
    }
    gc.drawImage((Image) display.getData(key), x - REACH, y - REACH);
  }

  private ImageData ring(int zoom) {
    int side = 2 * REACH * zoom / 100;
    var data = new ImageData(side, side, 24, new PaletteData(0xff0000, 0xff00, 0xff));
    int rgb = data.palette.getPixel(colour.getRGB());
    for (int i = 0; i < side * side; i++) {
      double off =
          Math.abs(
              Math.hypot(i % side - (side - 1) / 2.0, i / side - (side - 1) / 2.0) * 100 / zoom
                  - RADIUS);
      data.setPixel(i % side, i / side, ColourMap.mix(0, rgb, Math.clamp(1.5 - off, 0, 1)));
      data.setAlpha(i % side, i / side, (int) (255 * Math.clamp(2.5 - off, 0, 1)));
    }
    return data;
  }

  void write(GC gc, String text, int x, int y) {
    gc.setBackground(Theme.colour(0));
    gc.setForeground(colour);
    gc.drawString(text, x, y);
  }
}
