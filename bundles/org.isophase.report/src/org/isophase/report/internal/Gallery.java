package org.isophase.report.internal;

import java.util.List;
import org.isophase.image.Grid;
import org.isophase.report.Report;
import org.isophase.tensor.Workers;

/** Scans below each other, on the same planes. */
public final class Gallery {
  private Gallery() {}

  /** The section's HTML, with the planes through the middle of a grid. */
  public static String of(Grid space, List<Report.Exhibit> exhibits, Workers workers) {
    StringBuilder html = new StringBuilder();
    for (Report.Exhibit exhibit : exhibits) {
      html.append(Html.element("b", exhibit.label())).append("<div class=\"planes\">");
      for (Slice slice : Slice.through(space, space.centre())) {
        html.append(
            slice.figure(
                slice.picture(
                    slice.grey(exhibit.scan(), exhibit.spaceToScan(), workers), "slice")));
      }
      html.append("</div>\n");
    }
    return html.toString();
  }
}
