package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationService;
import org.isophase.image.AffineTransform;

/** Tries starts from the cheapest to the dearest, until one leads to a convincing pose. */
final class PoseSearch {
  private final Toolbox tools;
  private final Runs runs;
  private final RegistrationRequest request;

  private interface Finder {
    AffineTransform find(Monitor monitor) throws RegistrationException;
  }

  private record Start(String source, Finder finder) {}

  PoseSearch(Toolbox tools, Runs runs) {
    this.tools = tools;
    this.runs = runs;
    this.request = runs.request();
  }

  Contest run(AutoMethod.Search search, Monitor monitor) {
    Contest contest = new Contest(request);
    List<Start> starts =
        search.compareTo(AutoMethod.Search.NONE) <= 0 ? starts().subList(0, 1) : starts();
    for (int i = 0;
        i < starts.size() && (search == AutoMethod.Search.ALL || !contest.isDecided());
        i++) {
      try {
        AffineTransform pose =
            starts
                .get(i)
                .finder
                .find(monitor.part((double) i / starts.size(), (i + 1.0) / starts.size()));
        String source = starts.get(i).source;
        contest.enter(
            contest
                .sameAs(pose)
                .map(twin -> twin.from(source))
                .orElseGet(() -> Candidate.of(source, pose, request, monitor.workers())));
      } catch (RegistrationException _) {
        // A method that finds nothing to work on offers no start; the first always does.
      }
    }
    return contest;
  }

  private List<Start> starts() {
    boolean turning = request.model() != Model.TRANSLATION;
    Model byAxes =
        request.model().compareTo(Model.SIMILARITY) > 0 ? Model.SIMILARITY : request.model();
    List<Start> starts = new ArrayList<>();
    starts.add(
        new Start(
            request.hasInitial() ? "the initial transform" : "the headers",
            monitor -> refined(request.initial(), 12, monitor)));
    starts.add(new Start("the centres", monitor -> sweep("mutual-information", 12, monitor)));
    if (turning) {
      starts.add(
          new Start(
              "a sweep by correlation",
              monitor -> sweep("correlation", request.dimension() == 2 ? 48 : 200, monitor)));
      starts.add(new Start("the principal axes", monitor -> from(tools.axes(), byAxes, monitor)));
    }
    starts.add(
        new Start("phase correlation", monitor -> from(tools.hosvd(), Model.TRANSLATION, monitor)));
    starts.add(
        new Start(
            "a sweep by mutual information", monitor -> sweep("mutual-information", 600, monitor)));
    if (turning) {
      starts.add(
          new Start(
              "cylindrical phase correlation",
              monitor -> from(tools.cpcm(), Model.RIGID, monitor)));
    }
    starts.add(new Start("a wide sweep", monitor -> sweep("local-correlation", 3000, monitor)));
    return starts;
  }

  private AffineTransform from(RegistrationService method, Model model, Monitor monitor)
      throws RegistrationException {
    return refined(
        runs.run(
                method,
                model,
                request.initial(),
                Map.of("restarts", "11", "size", "30"),
                monitor.part(0, 0.8))
            .affine(),
        20,
        monitor.part(0.8, 1));
  }

  private AffineTransform refined(AffineTransform start, int coarsest, Monitor monitor)
      throws RegistrationException {
    return runs.run(
            tools.intensity(),
            request.model(),
            start,
            Map.of("coarsest", Integer.toString(coarsest), "finest", finest(), "samples", "12000"),
            monitor)
        .affine();
  }

  private AffineTransform sweep(String measure, int starts, Monitor monitor)
      throws RegistrationException {
    return runs.run(
            tools.intensity(),
            request.model(),
            request.initial(),
            Map.of(
                "measure",
                measure,
                "starts",
                Integer.toString(starts),
                "finest",
                finest(),
                "samples",
                "12000"),
            monitor)
        .affine();
  }

  private String finest() {
    return request.dimension() == 2 ? "160" : "64";
  }
}
