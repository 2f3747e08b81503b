package org.isophase.job.evaluate.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Scan;
import org.isophase.engine.LabelCodes;
import org.isophase.engine.LabelOverlap;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.report.ColourTable;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** The report of an evaluation. */
record EvaluationPage(Measurements found, EvaluationSummary summary, ColourTable names) {
  Report page(String title, JobContext context) {
    Workers workers = context.workers();
    Report page = new Report(title).warnings(context.warnings()).facts(summary.facts());
    found.overlap().ifPresent(overlap -> labels(page, overlap, workers));
    if (!found.regions().isEmpty()) {
      Plot changes =
          Plot.of("Change of volume", "row of the table", "%")
              .withPoints(
                  "change",
                  places(found.regions().size()),
                  each(found.regions(), LabelMeasures::volumeChange));
      page.section("Regions", units().withPlot(changes));
      table(page, found.regions());
    }
    found.landmarks().ifPresent(errors -> landmarks(page, errors));
    found.folding().ifPresent(folding -> deformation(page, folding, workers));
    return page;
  }

  private void labels(Report page, LabelOverlap overlap, Workers workers) {
    List<LabelMeasures> labels = found.labels();
    double[] places = places(labels.size());
    page.section(
        "Labels",
        units()
            .withPlot(
                Plot.of("Overlap", "row of the table", "Dice")
                    .withPoints("after", places, each(labels, LabelMeasures::dice))
                    .withPoints("before", places, each(labels, LabelMeasures::diceBefore)))
            .withPlot(
                Plot.of("Surface distance", "row of the table", found.unit())
                    .withPoints("mean", places, each(labels, row -> row.surface().mean()))
                    .withPoints(
                        "95th percentile",
                        places,
                        each(labels, row -> row.surface().percentile95()))));
    table(page, labels);
    LabelCodes codes = overlap.codes();
    Scan ground = found.ground().orElseThrow();
    Grid space = ground.grid().withDimension(3);
    ScalarImage registered = overlap.registered().on(overlap.registered().grid().withDimension(3));
    page.outlines(
        "The registered labels, on the fixed side",
        ground,
        registered.grid().coincidesWith(space)
            ? registered
            : Resampler.onto(space, Interpolation.NEAREST).resample(registered, 0, workers),
        IntStream.range(1, codes.size()).mapToObj(codes::value).map(names::structure).toList(),
        workers);
  }

  private void landmarks(Report page, Measurements.LandmarkErrors errors) {
    double[] places = places(errors.after().values().length);
    page.section(
        "Landmarks",
        Evidence.NONE.withPlot(
            Plot.of("Distance from the partner", "point", found.unit())
                .withPoints("after", places, errors.after().values())
                .withPoints("before", places, errors.before().values())));
  }

  private void deformation(Report page, Folding folding, Workers workers) {
    Evidence figures =
        Evidence.NONE
            .withFigure("least determinant", folding.least(), "")
            .withFigure("least in the corners of cells", folding.leastInCells(), "")
            .withFigure("greatest determinant", folding.greatest(), "")
            .withFigure("standard deviation of the logarithm", folding.logDeviation(), "")
            .withFigure("folded", 100 * folding.foldedShare(), "%");
    if (found.roundTrip().isPresent()) {
      double[] shares = IntStream.rangeClosed(0, 100).asDoubleStream().toArray();
      figures =
          figures.withPlot(
              Plot.of("The way there and back", "percentile", found.unit())
                  .withLine(
                      "distance from the start",
                      shares,
                      Statistics.quantiles(
                          found.roundTrip().get().values(), Vectors.times(shares, 0.01))));
    }
    ScalarImage map = folding.map();
    page.section("The deformation", figures)
        .jacobian(
            found.ground().orElseGet(() -> Scan.of(map, workers)),
            map,
            folding.folded() > 0 ? folding.worst() : map.grid().centre(),
            workers);
  }

  private Evidence units() {
    return Evidence.NONE.withNote(
        "Lengths are in "
            + found.unit()
            + ", and volumes in "
            + found.unit()
            + (found.dimension() == 2 ? "²" : "³")
            + ". The mapped volume is that of the fixed region once the transform has moved it.");
  }

  /** Only the columns that some row fills. */
  private void table(Report page, List<LabelMeasures> rows) {
    List<EvaluationSummary.Column> columns =
        EvaluationSummary.COLUMNS.stream()
            .filter(column -> rows.stream().mapToDouble(column.value()).anyMatch(Double::isFinite))
            .toList();
    List<String> header = new ArrayList<>(List.of("Label"));
    columns.forEach(column -> header.add(column.title()));
    List<List<String>> cells = new ArrayList<>();
    for (LabelMeasures row : rows) {
      List<String> own =
          new ArrayList<>(List.of((row.label() + " " + names.name(row.label())).strip()));
      columns.forEach(column -> own.add(Report.number(column.value().applyAsDouble(row))));
      cells.add(own);
    }
    page.table(header, cells);
  }

  private static double[] places(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }

  private static double[] each(List<LabelMeasures> rows, ToDoubleFunction<LabelMeasures> figure) {
    return rows.stream().mapToDouble(figure).toArray();
  }
}
