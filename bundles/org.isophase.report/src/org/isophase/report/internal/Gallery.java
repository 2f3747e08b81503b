package org.isophase.report.internal;

import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/** The rows of a gallery: scans below each other, on the same planes. */
public final class Gallery {
  private Gallery() {}

  /** The HTML of one scan, with the planes through the middle of a grid. */
  public static String row(
      Grid space, String label, Scan scan, Transform spaceToScan, Workers workers) {
    StringBuilder html =
        new StringBuilder(Html.element("b", label)).append("<div class=\"planes\">");
    for (Panel panel : Panel.through(space, space.centre())) {
      html.append(panel.figure(panel.grey(panel.levels(scan, spaceToScan, workers), "slice")));
    }
    return html.append("</div>\n").toString();
  }
}
