package org.isophase.job.merge.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Piece;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.report.Drawing;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The report of a merge: each round over the reference, before and after. */
record MergePage(
    List<Stain> rounds,
    int reference,
    List<Transform> mappings,
    List<Verdict> verdicts,
    ImageCache cache) {
  /** The voxels of a view. */
  private static final double VIEW = 1 << 17;

  Report page(Verdict verdict, Map<String, String> facts) throws InputException {
    JobContext context = cache.context();
    var report =
        context.report(
            "Merge of "
                + rounds.stream().mapToInt(round -> round.channels().length).sum()
                + " channels",
            verdict,
            facts);
    Stain first = rounds.get(reference);
    ScalarImage fixed = first.member().view(VIEW, cache);
    int n = fixed.grid().dimension();
    AffineTransform still = AffineTransform.identity(n);
    for (int i = 0; i < rounds.size(); i++) {
      if (i != reference) {
        Piece member = rounds.get(i).member();
        ScalarImage moving = member.view(VIEW, cache);
        ScalarImage under = middle(fixed, fixed.grid(), still);
        String motion =
            Motion.of(DisplacementField.linearOf(mappings.get(i)), fixed.grid().centre())
                .describe(ImageFile.unitOf(first.kind()));
        report.drawings(
            member.name() + ": " + verdicts.get(i).word(),
            List.of(
                Drawing.of(
                    "Before, in green over " + first.member().name() + " in magenta",
                    under,
                    middle(moving, fixed.grid(), still)),
                Drawing.of(
                    "After: " + motion, under, middle(moving, fixed.grid(), mappings.get(i)))));
      }
    }
    return report;
  }

  /** An image on the middle slice of a grid, from 0 to 1 so that dim rounds show too. */
  private static ScalarImage middle(ScalarImage image, Grid grid, Transform transform) {
    int[] lengths = grid.shape().lengths();
    Arrays.fill(lengths, 2, lengths.length, 1);
    ScalarImage standard = Scan.of(image, Workers.SERIAL).pyramid().nearest(0, Workers.SERIAL);
    float[] values =
        new Resampler(
                grid.resized(Shape.of(lengths), grid.spacings()), transform, Interpolation.LINEAR)
            .resample(standard, Float.NaN, Workers.SERIAL)
            .values();
    return new ScalarImage(Grid.of(lengths[0], lengths[1]), values);
  }
}
