package org.isophase.job.unwarp.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * A distortion of the first scan, from an opposed scan or a field map, and what speaks against it.
 *
 * @param unwarped in units of the first scan's bright tissue
 * @param motion from the first scan's undistorted points to the opposed one's
 * @param exhibits what the report shows
 */
record Correction(
    Shifts shifts,
    ScalarImage unwarped,
    Optional<AffineTransform> motion,
    Verdict verdict,
    List<Report.Exhibit> exhibits) {
  /**
   * The cosine between the two directions, which a head that was planned anew may turn a little.
   */
  private static final double OPPOSITE = -0.9;

  /** Next to the sinuses a little tissue always piles up; this share is more than that. */
  private static final double FOLDING = 0.02;

  /** Corrected scans of one contrast correlate at least this well. */
  private static final double ALIKE = 0.9;

  /** Every real head shifts a hundredth of its tissue by more than so many voxels. */
  private static final double LEAST_SHIFT = 0.1;

  private static final AffineTransform STILL = AffineTransform.identity(3);

  static Correction fromOpposed(EchoPlanarScan scan, EchoPlanarScan opposed, JobContext context)
      throws InputException {
    Workers workers = context.workers();
    int axis = scan.encoding().axis();
    double[] own = scan.encoding().shiftPerHertz(scan.grid());
    double[] other = opposed.encoding().shiftPerHertz(opposed.grid());
    if (Vectors.dot(Vectors.unit(own), Vectors.unit(other)) > OPPOSITE) {
      throw new InputException(
          opposed.file().path(),
          "its phase encoding, "
              + opposed.encoding().direction()
              + ", does not run against the first scan's, "
              + scan.encoding().direction(),
          Remedy.of("give the opposed scan").or("overrule the sidecars").with("direction"));
    }
    double perHertz = scan.encoding().voxelsPerHertz() * scan.grid().spacing(axis);
    var fit =
        new OpposedFit(
            scan.values(), opposed.values(), axis, Vectors.times(other, 1 / perHertz), workers);
    OpposedFit.Estimate found = fit.run(context.monitor().part(0, 0.8));
    context.monitor().progress(0.8, "checking");
    ScalarImage first = found.shifts().corrected(scan.values(), found.shifts().field(), workers);
    ScalarImage second = fit.correctedOpposed(found, workers);
    Scan a = Scan.of(first, workers);
    Scan b = Scan.of(second, workers);
    // Blocks may also ask for shifts across the phase encoding, which no field can give them.
    Verdict blocks =
        context
            .engine()
            .plan(Procedure.DEFAULT)
            .judge(
                RegistrationRequest.of(a, b, Model.DEFORMABLE).asPrepared(),
                RegistrationResult.of(
                        DisplacementField.zero(
                            Filters.reduce(first, 4 * scan.grid().meanSpacing(), 2, workers).grid(),
                            STILL),
                        Evidence.NONE)
                    .withSearched(true),
                scan.file().unit(),
                workers);
    double before = Similarity.of(scan.values(), opposed.values(), STILL, workers).correlation();
    double after = Similarity.of(first.values(), second.values(), workers).correlation();
    Remedy remedy =
        Remedy.of("check that both show one head in one contrast, and the direction")
            .with("direction");
    List<Doubt> doubts = new ArrayList<>(folding(scan, found.shifts(), remedy));
    if (after < ALIKE) {
      doubts.add(
          Doubt.of(
              "The corrected scans still differ: they correlate by " + Report.number(after) + ".",
              remedy));
    } else if (!blocks.isAligned()) {
      doubts.add(Doubt.of("Parts of the corrected scans do not lie on each other.", remedy));
    } else if (scan.largeShift(found.shifts()) < LEAST_SHIFT) {
      doubts.add(
          Doubt.of(
              "The two scans are distorted alike.",
              Remedy.of("check that they were encoded in opposite directions")));
    }
    return new Correction(
        found.shifts(),
        mean(first, second, found.gain()),
        Optional.of(found.motion()),
        Verdict.of(
            doubts,
            Evidence.NONE
                .withFigure("correlation before", before, "")
                .withFigure("correlation after", after, "")),
        List.of(
            exhibit("The scan", scan.values(), workers),
            exhibit("The opposed scan", opposed.values(), workers),
            new Report.Exhibit("The scan, corrected", a, STILL),
            new Report.Exhibit("The opposed scan, corrected", b, STILL)));
  }

  /** The map is placed by its header. Where it is 0 or ends, the field is continued smoothly. */
  static Correction fromFieldMap(EchoPlanarScan scan, ImageFile map, JobContext context)
      throws InputException {
    Workers workers = context.workers();
    String unit = Sidecar.of(map.path(), context.formatContext()).json().text("Units");
    if (map.image().frames() > 1
        || !List.of("", "hz", "rad/s").contains(unit.toLowerCase(Locale.ROOT))) {
      throw new InputException(
          map.path(),
          map.image().frames() > 1 ? "it is a series" : "its sidecar gives its unit as " + unit,
          "give one map in Hz or rad/s");
    }
    ScalarImage known =
        map.image()
            .values(0, 0, workers)
            .map(hz -> hz == 0 || Double.isInfinite(hz) ? Double.NaN : hz);
    ScalarImage field =
        Resampler.onto(scan.grid(), Interpolation.LINEAR).resample(known, Float.NaN, workers);
    double covered =
        Arrays.stream(scan.inTissue(field.values()))
            .map(hz -> Double.isNaN(hz) ? 0 : 1)
            .average()
            .orElse(0);
    if (covered == 0) {
      throw new InputException(
          map.path(),
          "it has no value where the scan shows tissue",
          "give the map of this scan, or register it to the scan first");
    }
    double perUnit =
        scan.encoding().voxelsPerHertz() / (unit.equalsIgnoreCase("rad/s") ? 2 * Math.PI : 1);
    Shifts measured =
        new Shifts(scan.grid(), scan.encoding().axis(), continued(field, workers)).times(perUnit);
    List<Doubt> doubts =
        new ArrayList<>(
            folding(
                scan,
                measured,
                Remedy.of("check that the map is in Hz, and that its phase is unwrapped")));
    if (covered < 0.5) {
      doubts.add(
          Doubt.of(
              "The field map covers only " + Math.round(100 * covered) + " % of the tissue.",
              Remedy.of("register it to the scan first")));
    }
    Shifts shifts = measured.unfolded();
    ScalarImage unwarped = shifts.corrected(scan.values(), shifts.field(), workers);
    return new Correction(
        shifts,
        mean(unwarped, unwarped, 1),
        Optional.empty(),
        Verdict.of(
            doubts,
            Evidence.NONE
                .withFigure("tissue covered", 100 * covered, "%")
                .withNote(
                    "One scan cannot confirm a field map's sign or its place. Compare the result"
                        + " with an anatomical scan.")),
        List.of(
            exhibit("The scan", scan.values(), workers),
            exhibit("The scan, corrected", unwarped, workers)));
  }

  private static float[] continued(ScalarImage field, Workers workers) {
    float[] values = field.values();
    for (double sigma = 1; field.hasGaps(); sigma *= 2) {
      float[] smooth = Filters.gaussian(field, sigma, workers).values();
      for (int i = 0; i < values.length; i++) {
        values[i] = Float.isNaN(values[i]) ? smooth[i] : values[i];
      }
    }
    return values;
  }

  private static List<Doubt> folding(EchoPlanarScan scan, Shifts shifts, Remedy remedy) {
    double share = scan.shareFolding(shifts);
    return share > FOLDING
        ? List.of(
            Doubt.of("The field piles up " + Math.round(100 * share) + " % of the tissue.", remedy))
        : List.of();
  }

  /** Where one scan has no value the other stands alone. Cubic overshoot is cut off at 0. */
  private static ScalarImage mean(ScalarImage first, ScalarImage second, double gain) {
    float[] mean = new float[first.values().length];
    for (int i = 0; i < mean.length; i++) {
      float a = first.values()[i];
      float b = (float) (gain * second.values()[i]);
      float both = Float.isNaN(a) ? b : Float.isNaN(b) ? a : (a + b) / 2;
      mean[i] = both > 0 ? both : 0;
    }
    return new ScalarImage(first.grid(), mean);
  }

  static Report.Exhibit exhibit(String label, ScalarImage image, Workers workers) {
    return new Report.Exhibit(label, Scan.of(image, workers), STILL);
  }
}
