package org.isophase.method.auto.internal;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.method.auto.internal.Toolbox.Measure;

/** What the automatic method does, as three lists. To teach it something, add a line. */
final class Plan {
  /** What to ignore and what to compare. All apply, in this order. */
  static final List<Preparation> PREPARATIONS = List.of(new Padding());

  /** Where the pose may be. They run in this order until the contest is decided. */
  static final List<Search> SEARCHES =
      List.of(
          new Search("the given pose", 1, Model.TRANSLATION, Finders::given),
          new Search(
              "the centres",
              2,
              Model.TRANSLATION,
              Finders.sweep(Measure.MUTUAL_INFORMATION, 12, 12)),
          new Search(
              "a sweep by correlation",
              4,
              Model.RIGID,
              Finders.sweep(Measure.CORRELATION, 48, 200)),
          new Search("the principal axes", 2, Model.RIGID, Finders::axes),
          new Search("phase correlation", 3, Model.TRANSLATION, Finders::hosvd),
          new Search(
              "a sweep by mutual information",
              10,
              Model.TRANSLATION,
              Finders.sweep(Measure.MUTUAL_INFORMATION, 600, 600)),
          new Search("cylindrical phase correlation", 12, Model.RIGID, Finders::cpcm),
          new Search(
              "a wide sweep",
              40,
              Model.TRANSLATION,
              Finders.sweep(Measure.LOCAL_CORRELATION, 3000, 3000)));

  /** How the winner is finished. The first that serves the model does it. */
  static final List<Refiner> REFINERS = List.of(new LinearRefiner(), new DeformableRefiner());

  private Plan() {}
}
