package org.isophase.results;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.engine.Task;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Similarity;
import org.isophase.results.job.JobContext;

/** The file {@code result.json} of a registration. */
final class RegistrationSummary {
  private RegistrationSummary() {}

  static Json of(RegistrationRecord record, JobContext context) throws InputException {
    Alignment found = record.found();
    Json json =
        Summary.begin(found.verdict(), record.warnings(), context.wording())
            .put("model", found.model().toString())
            .put("fixedToMoving", found.linear().rows());
    record
        .deformation()
        .ifPresent(
            deformation ->
                json.put("leastJacobian", deformation.leastJacobian())
                    .put(
                        "inverseResidual",
                        new Json()
                            .put("mean", deformation.meanResidual())
                            .put("maximum", deformation.greatestResidual())));
    found
        .verdict()
        .uncertainty()
        .ifPresent(
            map ->
                json.put(
                    "uncertainty",
                    new Json()
                        .put("bound", map.isBound())
                        .put("median", map.quantile(0.5))
                        .put("percentile95", map.quantile(0.95))
                        .put("maximum", map.quantile(1))
                        .put("worstPlace", inFixedImage(map.worstPlace(), record))));
    Motion motion = found.motion();
    json.put(
            "motion",
            new Json()
                .put("shift", motion.shift())
                .put("rotation", motion.rotation())
                .put("scale", motion.scale()))
        .put("similarity", change(found, Similarity::normalisedMutualInformation))
        .put("correlation", change(found, Similarity::correlation))
        .put("overlap", found.overlap());
    record
        .landmarkError()
        .ifPresent(
            error ->
                json.put(
                    "landmarkError",
                    new Json()
                        .put("pairs", error.pairs())
                        .put("before", error.before())
                        .put("mean", error.mean())
                        .put("maximum", error.maximum())));
    record
        .dice()
        .ifPresent(
            dice ->
                json.put("dice", new Json().put("before", dice.before()).put("mean", dice.mean())));
    record.files().axis().ifPresent(axis -> json.put("along", "ijk".substring(axis, axis + 1)));
    for (PairFiles.Role role : List.of(PairFiles.Role.FIXED, PairFiles.Role.MOVING)) {
      ImageFile file = role == PairFiles.Role.FIXED ? record.fixed() : record.moving();
      List<Integer> channels = record.files().channelsIn(file, role);
      if (channels.size() > 1) {
        json.put(role + "Channels", channels.stream().mapToDouble(number -> number).toArray());
      }
    }
    found.channel(Task.Role.FIXED).ifPresent(number -> json.put("fixedChannel", number));
    found.channel(Task.Role.MOVING).ifPresent(number -> json.put("movingChannel", number));
    return json.put("interpolation", interpolation(record).toString())
        .putObjects("check", Summary.figures(found.verdict().evidence()))
        .putObjects("stages", Summary.stages(found.stages()))
        .put("inputs", inputs(record, context));
  }

  private static Interpolation interpolation(RegistrationRecord record) {
    Interpolation forLabels =
        record.deformation().isPresent() ? Interpolation.MAJORITY : Interpolation.NEAREST;
    return record
        .files()
        .chosenInterpolation()
        .orElse(record.moving().image().meaning().isLabels() ? forLabels : Interpolation.LINEAR);
  }

  private static Json inputs(RegistrationRecord record, JobContext context) throws InputException {
    Json inputs = new Json();
    for (var input : record.files().inputs().entrySet()) {
      Json entry = Summary.input(input.getValue(), context);
      if (input.getKey() == PairFiles.Role.FIXED || input.getKey() == PairFiles.Role.MOVING) {
        ImageFile file = input.getKey() == PairFiles.Role.FIXED ? record.fixed() : record.moving();
        entry.putAll(Summary.geometry(file.image(), file.full()));
      }
      record.files().position(input.getKey()).ifPresent(index -> entry.put("position", index));
      inputs.put(input.getKey().toString(), entry);
    }
    List<Path> further = record.files().furtherPairs().stream().flatMap(List::stream).toList();
    for (int i = 0; i < further.size(); i++) {
      inputs.put(
          (i % 2 == 0 ? "fixedAlso" : "movingAlso") + (i / 2 + 1),
          Summary.input(further.get(i), context));
    }
    return inputs;
  }

  /** A point of the judged pair, where a single slice is a picture, in the fixed image's space. */
  private static double[] inFixedImage(double[] point, RegistrationRecord record) {
    Grid judged = record.found().judgedPair().fixed().grid();
    Grid own = record.fixed().image().grid();
    double[] index = judged.physicalToIndex().apply(point);
    double[] ownIndex = new double[own.dimension()];
    for (int axis = 0, next = 0; axis < ownIndex.length; axis++) {
      ownIndex[axis] = own.shape().length(axis) > 1 && next < index.length ? index[next++] : 0;
    }
    return own.indexToPhysical().apply(ownIndex);
  }

  private static Json change(Alignment found, ToDoubleFunction<Similarity> measure) {
    return new Json()
        .put("before", measure.applyAsDouble(found.before()))
        .put("after", measure.applyAsDouble(found.after()));
  }
}
