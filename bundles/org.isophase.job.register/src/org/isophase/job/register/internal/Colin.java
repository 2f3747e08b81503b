package org.isophase.job.register.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Workers;

/** The head scan that ships with the product, and rough labels for it. */
final class Colin {
  static final String CREDIT = "(McConnell Brain Imaging Centre, McGill University)";

  /** A structure's label is its place in this list, counted from 1. */
  static final List<Structure> STRUCTURES =
      List.of(
          new Structure("Left-Ventricle", new double[] {8, 0, 20}, 6, 0, 55),
          new Structure("Right-Ventricle", new double[] {-8, 0, 20}, 6, 0, 55),
          new Structure("Left-White-Matter", new double[] {26, 10, 34}, -20, 102, 255),
          new Structure("Right-White-Matter", new double[] {-26, 10, 34}, -20, 102, 255));

  /** The noise of an ordinary scan, as a share of the brightest tissue. */
  private static final double NOISE = 0.02;

  private static final double[] VENTRICLES = {0, 12, 16};
  private static final double REACH = 24;

  /**
   * The voxels between two values that are connected to a seed within its hemisphere.
   *
   * @param floor the height in millimetres below which the region would leak into its neighbours
   */
  record Structure(String name, double[] seed, double floor, double darkest, double brightest) {
    boolean admits(double[] point, float value) {
      return point[0] * seed[0] > 0 && point[2] > floor && value > darkest && value < brightest;
    }
  }

  private Colin() {}

  static Path file() {
    return Path.of(System.getProperty("isophase.home", ""), "samples", "colin27-2mm.nii.gz");
  }

  static ScalarImage head(JobContext context) throws InputException {
    return context.read(file()).image().brightness(0, context.workers());
  }

  /** An image with a scanner's noise and pixel type. */
  static Image scanned(ScalarImage clean, long seed, Workers workers) {
    double sigma = NOISE * Intensities.of(clean.values()).high();
    var random = new SplittableRandom(seed);
    ScalarImage noisy = clean.map(value -> Math.abs(value + sigma * random.nextGaussian()));
    return Image.of(noisy, PixelType.INT16, workers);
  }

  /** The map of {@link #STRUCTURES}, by region growing. */
  static ScalarImage labels(ScalarImage head) {
    Grid grid = head.grid();
    float[] labels = new float[head.values().length];
    for (int i = 0; i < STRUCTURES.size(); i++) {
      Structure structure = STRUCTURES.get(i);

      boolean[] grown =
          ConnectedComponents.flood(
              grid.shape(),
              voxel ->
                  labels[voxel] == 0 && structure.admits(grid.point(voxel), head.values()[voxel]),
              grid.nearest(structure.seed()));
      for (int voxel = 0; voxel < grown.length; voxel++) {
        labels[voxel] = grown[voxel] ? i + 1 : labels[voxel];
      }
    }
    return new ScalarImage(grid, labels);
  }

  /** A swelling of the ventricles by a strain, which fades with the distance from them. */
  static double[] swollen(double[] point, double strain) {
    double distance = Vectors.distance(point, VENTRICLES) / REACH;
    double local = strain * Math.exp(-distance * distance / 2);
    return Vectors.plus(point, Vectors.times(Vectors.minus(point, VENTRICLES), local));
  }
}
