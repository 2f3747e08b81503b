package org.isophase.report.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;

/** The frame on a page around pictures of one plane, cut to what the fixed image covers. */
record Panel(ViewPlane plane, Viewport view) {
  private static final int LEAST_PIXELS = 160;
  private static final int MOST_PIXELS = 512;

  /** A picture itself, or the three anatomical planes through a point. */
  static List<Panel> through(Grid fixed, double[] point) {
    Grid space = fixed.withDimension(3);
    List<ViewPlane> planes = ViewPlane.of(fixed);
    double widest =
        planes.stream()
            .mapToDouble(plane -> Viewport.fitting(plane, space, 1, 1))
            .max()
            .orElseThrow();
    double finest = fixed.leastSpacing();
    // A picture fills the row that three planes of a volume share.
    int least = planes.size() == 1 ? 2 * LEAST_PIXELS : LEAST_PIXELS;
    double pixel = Math.clamp(finest, widest / MOST_PIXELS, widest / least);
    return planes.stream()
        .map(
            plane ->
                new Panel(plane, Viewport.around(plane, space, Arrays.copyOf(point, 3), pixel)))
        .toList();
  }

  /** A scan's levels on this plane, its useful range running from black to white. */
  int[] levels(Scan scan, Transform fixedToScan, Workers workers) {
    return layerOf(scan).levels(view, fixedToScan.withDimension(3), workers);
  }

  /** A scan in grey. The standardised image is at hand, but lacks what is masked out. */
  static Layer layerOf(Scan scan) {
    return scan.mask().isPresent()
        ? Layer.of(scan.image(), scan.intensities())
        : new Layer(scan.pyramid().finest().on(scan.grid().withDimension(3)), 0, 1, ColourMap.GREY);
  }

  /** An element that shows levels in grey, and gaps in black. */
  String grey(int[] levels, String description) {
    byte[] pixels = new byte[levels.length];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (byte) Math.max(0, levels[i]);
    }
    return picture(pixels, description);
  }

  /** An element that shows colours 0xRRGGBB. */
  String coloured(int[] colours, String description) {
    byte[] pixels = new byte[3 * colours.length];
    for (int i = 0; i < colours.length; i++) {
      pixels[3 * i] = (byte) (colours[i] >> 16);
      pixels[3 * i + 1] = (byte) (colours[i] >> 8);
      pixels[3 * i + 2] = (byte) colours[i];
    }
    return picture(pixels, description);
  }

  /** The labelled frame around pictures of this plane. Frames in a row get one height. */
  String figure(String pictures) {
    String sides = plane.sides();
    return "<figure style=\"flex:"
        + Html.number(100.0 * view.width() / view.height())
        + " 1 0;aspect-ratio:"
        + view.width()
        + "/"
        + view.height()
        + "\">"
        + pictures
        + (sides.isEmpty()
            ? ""
            : "<i class=\"left\">"
                + sides.charAt(0)
                + "</i><i class=\"top\">"
                + sides.charAt(2)
                + "</i>")
        + Html.element("figcaption", name())
        + "</figure>";
  }

  private String name() {
    return plane.name().toLowerCase(Locale.ROOT);
  }

  private String picture(byte[] pixels, String description) {
    return "<img alt=\""
        + (description + " " + name()).strip()
        + "\" src=\""
        + Html.dataUri(pixels, view.width(), view.height())
        + "\">";
  }
}
