package org.isophase.engine.internal;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plan;
import org.isophase.engine.Task;
import org.isophase.image.Image;

/** Says before a registration, not late in it, that Java has too little memory. */
final class Memory {

  /** The output, and for a deformation the field, its inverse and their files. */
  private static final double LINEAR_OUTPUT = 5;

  private static final double DEFORMABLE_OUTPUT = 16;

  private Memory() {}

  /**
   * Refuses a pair that surely does not fit. Near the limit, a run may still end for lack of
   * memory.
   */
  static void check(Task task, String name, Model model) throws InputException {
    double bytes =
        task.fixed().grid().shape().size()
            * (model == Model.DEFORMABLE ? DEFORMABLE_OUTPUT : LINEAR_OUTPUT);
    for (Image image : List.of(task.fixed(), task.moving())) {
      bytes +=
          image.grid().shape().size()
              * (Plan.BYTES_PER_VOXEL + (double) image.planes().size() * image.type().bytes());
    }
    long needed = (long) bytes >> 20;
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (needed > available) {
      throw new InputException(
          name,
          "registering them needs at least "
              + needed
              + " MB of memory, and Java may use "
              + available
              + " MB",
          Remedy.moreMemory(2 * needed + 100));
    }
  }
}
