package org.isophase.workbench.internal.state;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Verdict;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Run;

/** A sight of the open work. Two are equal while nothing that a view could draw has changed. */
record Shown(
    Optional<ScalarImage> fixed,
    Optional<ScalarImage> moving,
    Transform fixedToMoving,
    double[] point,
    int frame,
    List<Plot> motion,
    Optional<List<Doubt>> doubts,
    List<Run.Finding> findings)
    implements Sight {
  @Override
  public double[] cursor() {
    return point.clone();
  }

  @Override
  public Optional<Verdict> verdict() {
    return doubts.map(
        all ->
            Verdict.of(all, findings.isEmpty() ? Evidence.NONE : findings.getFirst().evidence()));
  }

  @Override
  public Map<String, Evidence> evidence() {
    Map<String, Evidence> all = new LinkedHashMap<>();
    for (Run.Finding finding : findings) {
      String name = finding.source();
      for (int twin = 2; all.containsKey(name); twin++) {
        name = finding.source() + " (" + twin + ")";
      }
      all.put(name, finding.evidence());
    }
    return Collections.unmodifiableMap(all);
  }
}
