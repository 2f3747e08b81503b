package org.isophase.report.internal;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.report.view.ContrastCheck;
import org.isophase.report.view.EdgeOverlay;
import org.isophase.tensor.Workers;

/**
 * Both scans on the same planes, before and after, in four views that the reader switches between.
 */
public final class Comparison {
  private static final String VIEWS =
      """
      <input type="radio" name="view" id="overlay"><label for="overlay">Colour overlay</label>
      <input type="radio" name="view" id="edges"><label for="edges">Edges</label>
      <input type="radio" name="view" id="checkerboard"><label for="checkerboard">Checkerboard</label>
      <input type="radio" name="view" id="difference"><label for="difference">Difference</label>
      <p class="key overlay">Fixed is magenta and moving is green; where they are equal, the picture is grey.</p>
      <p class="key edges">The moving scan's edges are drawn on the fixed scan; they should follow its structures.</p>
      <p class="key checkerboard">The squares alternate between the scans; edges should run straight across them.</p>
      <p class="key difference">Black is no difference. Scans of unequal contrast differ even when aligned.</p>
      """;

  private Comparison() {}

  /** The section's HTML. */
  public static String of(Scan fixed, Scan moving, Transform fixedToMoving, Workers workers) {
    AffineTransform identity = AffineTransform.identity(fixed.grid().dimension());
    StringBuilder before = new StringBuilder();
    StringBuilder after = new StringBuilder();
    ContrastCheck contrasts = new ContrastCheck();
    for (Panel panel : panels(fixed, moving, fixedToMoving)) {
      int[] ground = panel.levels(fixed, identity, workers);
      int[] registered = panel.levels(moving, fixedToMoving, workers);
      String below = span("fixed", panel.grey(ground, "fixed"));
      before.append(
          panel.figure(below + above(panel, panel.levels(moving, identity, workers), "moving")));
      after.append(panel.figure(below + above(panel, registered, "registered")));
      contrasts.add(ground, registered);
    }
    String first = contrasts.isAlike() ? "id=\"overlay\"" : "id=\"edges\"";
    return "<div class=\"compare\">"
        + VIEWS.replace(first, first + " checked")
        + "<b>Before</b><div class=\"planes\">"
        + before
        + "</div><b>After</b><div class=\"planes\">"
        + after
        + "</div></div>\n";
  }

  private static String above(Panel panel, int[] levels, String description) {
    int[] outline = new int[levels.length];
    BitSet edges = EdgeOverlay.of(levels, panel.view().width(), EdgeOverlay.USUAL);
    for (int i = edges.nextSetBit(0); i >= 0; i = edges.nextSetBit(i + 1)) {
      outline[i] = 255;
    }
    return span("moving", panel.grey(levels, description))
        + span("outline", panel.grey(outline, description + " edges"));
  }

  private static String span(String kind, String picture) {
    return "<span class=\"" + kind + "\">" + picture + "</span>";
  }

  /** Planes through the middle of the bright part of the overlap. */
  static List<Panel> panels(Scan fixed, Scan moving, Transform fixedToMoving) {
    Grid grid = fixed.grid();
    var random = new SplittableRandom(1);
    double[] sum = Vectors.times(grid.centre(), 1e-6);
    double total = 1e-6;
    for (int i = 0; i < 500; i++) {
      int voxel = random.nextInt(grid.shape().size());
      double[] point = grid.point(voxel);
      float weight = fixed.pyramid().finest().values()[voxel];
      if (weight > 0 && moving.grid().contains(fixedToMoving.apply(point))) {
        sum = Vectors.plus(sum, Vectors.times(point, weight));
        total += weight;
      }
    }
    return Panel.through(grid, Vectors.times(sum, 1 / total));
  }
}
