package org.isophase.jobs.internal;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.jobs.ImageFile;

/** Says before a registration, not late in it, that Java has too little memory. */
public final class Memory {
  /**
   * Beside the file's own samples, a voxel is held as a value, as a standardised value and in a
   * pyramid.
   */
  public static final double BYTES_PER_VOXEL = 9;

  /** The output, and for a deformation the field, its inverse and their files. */
  private static final double LINEAR_OUTPUT = 5;

  private static final double DEFORMABLE_OUTPUT = 16;

  private Memory() {}

  /**
   * Refuses a pair that surely does not fit. Near the limit, a run may still end for lack of
   * memory.
   */
  public static void check(ImageFile fixed, ImageFile moving, Model model) throws InputException {
    double bytes =
        fixed.image().grid().shape().size()
            * (model == Model.DEFORMABLE ? DEFORMABLE_OUTPUT : LINEAR_OUTPUT);
    for (Image image : List.of(fixed.image(), moving.image())) {
      bytes +=
          image.grid().shape().size()
              * (BYTES_PER_VOXEL + (double) image.planes().size() * image.type().bytes());
    }
    long needed = (long) bytes >> 20;
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (needed > available) {
      throw new InputException(
          fixed.path() + " and " + moving.path(),
          "registering them needs at least "
              + needed
              + " MB of memory, and Java may use "
              + available
              + " MB",
          "allow more with ISOPHASE_JAVA_OPTS=-Xmx" + (2 * needed + 100) + "m");
    }
  }
}
