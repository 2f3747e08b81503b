package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.method.intensity.internal.IntensityMethod;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;
import org.isophase.verdict.Judge;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/**
 * Puts right answers, near misses and false optima on real scans to the verdict, and prints how
 * often it says "aligned".
 */
class VerdictCalibrationTest {
  private static final int REPEATS = Integer.getInteger("calibration.repeats", 1);
  private static final String STROKE = "pairs/stroke_t1_t2_flair/";
  private static final Workers WORKERS = Workers.of(2);
  private static final RegistrationService OPTIMISER = new IntensityMethod();

  private final Map<String, int[]> alignedOfAll = new LinkedHashMap<>();

  private record Source(Path fixed, Path moving) {
    static Source of(String fixed, String moving) {
      return new Source(Scans.real(fixed + ".nii.gz"), Scans.real(moving + ".nii.gz"));
    }

    static Source of(String name) {
      return of(name, name);
    }
  }

  @AfterAll
  static void stopWorkers() {
    WORKERS.close();
  }

  @Test
  void rightAnswersPassAndWrongOnesDoNot() throws Exception {
    Path head = Run.HOME.resolve("samples/colin27-2mm.nii.gz");
    List<Source> sources =
        List.of(
            new Source(head, head),
            Source.of("volumes/abdomen_ct"),
            Source.of("volumes/ISAS_SPECT_Template"),
            Source.of("pairs/lung_ct/baseline"),
            Source.of("formats/nifti/example4d"),
            Source.of("pairs/brain_intersubject_13labels/subject2_t1"),
            Source.of(STROKE + "T1", STROKE + "T2"),
            Source.of(STROKE + "T2", STROKE + "FLAIR"));
    int seed = 100;
    for (Source source : sources) {
      ScalarImage fixed = Filters.reduce(Scans.values(source.fixed), 2, 8, WORKERS);
      ScalarImage moving = Filters.reduce(Scans.values(source.moving), 2, 8, WORKERS);
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        trial(fixed, moving, 0.01, seed++);
        trial(fixed, moving, 0.08, seed++);
      }
    }
    alignedOfAll.forEach(
        (kind, counts) ->
            System.out.printf(
                Locale.ROOT, "%-24s aligned in %d of %d%n", kind, counts[0], counts[1]));
    assertTrue(share("right") >= 0.85);
    assertTrue(share("1.5 voxels off") <= 0.25);
    assertEquals(0, share("3 voxels off") + share("8 degrees off"));
    assertEquals(0, share("false optimum"));
  }

  private double share(String kind) {
    return alignedOfAll.get(kind)[0] / (double) alignedOfAll.get(kind)[1];
  }

  private void trial(ScalarImage fixed, ScalarImage source, double noise, int seed)
      throws RegistrationException {
    Grid grid = fixed.grid();
    AffineTransform truth = Trials.motion(grid, 15, 10, seed);
    ScalarImage moving =
        new Resampler(source.grid(), truth.inverse(), Interpolation.LINEAR)
            .resample(source, Intensities.of(source.values()).background(), WORKERS);
    var pair =
        Trials.request(
            noisy(fixed, noise, 2 * seed), noisy(moving, noise, 2 * seed + 1), Model.RIGID);
    judge("right", pair, truth);
    for (String voxels : List.of("0.3", "1", "1.5", "3")) {
      judge(
          voxels + " voxels off",
          pair,
          Trials.motion(grid, 0, Double.parseDouble(voxels) * pair.finestSpacing(), -seed)
              .then(truth));
    }
    judge("8 degrees off", pair, Trials.motion(grid, 8, 0, -seed).then(truth));
    Settings quick =
        Settings.DEFAULTS.withText(
            OPTIMISER.description().parameters().stream()
                .filter(parameter -> parameter.key().equals("samples"))
                .findFirst()
                .orElseThrow(),
            "10000");
    for (int start = 0; start < 2; start++) {
      AffineTransform trapped =
          OPTIMISER
              .register(
                  pair.withSettings(quick)
                      .withInitial(Trials.motion(grid, 180, 0, 7L * seed + start).then(truth)),
                  Monitor.of(WORKERS))
              .affine();
      if (Trials.error(truth, trapped, grid) > 10) {
        judge("false optimum", pair, trapped);
      }
    }
  }

  private void judge(String kind, RegistrationRequest pair, AffineTransform transform) {
    int[] counts = alignedOfAll.computeIfAbsent(kind, _ -> new int[2]);
    boolean aligned =
        Judge.judge(pair, RegistrationResult.of(transform, Evidence.NONE), "mm", WORKERS)
            .isAligned();
    if (kind.equals(aligned ? "false optimum" : "right")) {
      System.out.println("misjudged: " + kind + " on " + pair.fixed().grid().shape());
    }
    counts[0] += aligned ? 1 : 0;
    counts[1]++;
  }

  /** Adds noise of a share of the useful range. */
  private static ScalarImage noisy(ScalarImage image, double share, int seed) {
    Intensities range = Intensities.of(image.values());
    var random = new SplittableRandom(seed);
    float[] values = image.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float)
              (Math.max(values[i], range.low())
                  + share * (range.high() - range.low()) * random.nextGaussian());
    }
    return new ScalarImage(image.grid(), values);
  }
}
