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
      for (Panel panel : Panel.through(space, space.centre())) {
        int[] levels = panel.levels(exhibit.scan(), exhibit.spaceToScan(), workers);
        html.append(panel.figure(panel.grey(levels, "slice")));
      }
      html.append("</div>\n");
    }
    return html.toString();
  }
}
