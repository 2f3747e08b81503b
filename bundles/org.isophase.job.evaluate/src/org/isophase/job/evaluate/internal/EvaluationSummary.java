package org.isophase.job.evaluate.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.report.ColourTable;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Table;

/** An evaluation as a few lines, as {@code result.json} and as tables. */
record EvaluationSummary(Measurements found, ColourTable names) {
  /** A figure of each label, under its name in the files and its title in the report. */
  record Column(String key, String title, ToDoubleFunction<LabelMeasures> value) {}

  static final List<Column> COLUMNS =
      List.of(
          new Column("dice", "Dice", LabelMeasures::dice),
          new Column("diceBefore", "Before", LabelMeasures::diceBefore),
          new Column("surfaceMean", "Surface mean", row -> row.surface().mean()),
          new Column("surface95", "Surface 95 %", row -> row.surface().percentile95()),
          new Column("surfaceMaximum", "Hausdorff", row -> row.surface().maximum()),
          new Column("volume", "Volume", LabelMeasures::volume),
          new Column("mappedVolume", "Mapped", LabelMeasures::mappedVolume),
          new Column("volumeChange", "Change (%)", LabelMeasures::volumeChange),
          new Column("movingVolume", "Moving", LabelMeasures::movingVolume));

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    String unit = found.unit();
    if (!found.labels().isEmpty()) {
      facts.put(
          "Dice",
          Report.number(mean(LabelMeasures::dice))
              + " on average over "
              + found.labels().size()
              + " labels; before, "
              + Report.number(mean(LabelMeasures::diceBefore)));
      facts.put(
          "Surfaces",
          Report.number(mean(row -> row.surface().mean()))
              + " "
              + unit
              + " apart on average, and "
              + Report.number(mean(row -> row.surface().percentile95()))
              + " at the 95th percentile");
    }
    found
        .landmarks()
        .ifPresent(
            errors ->
                facts.put(
                    "Landmarks",
                    errors.after().describe(unit)
                        + "; before, "
                        + Report.number(errors.before().mean())));
    if (!found.regions().isEmpty()) {
      facts.put(
          "Regions",
          found.regions().size()
              + ", whose volume changes by "
              + Report.number(totalChange())
              + " % in all");
    }
    found
        .folding()
        .ifPresent(
            folding ->
                facts.put(
                    "Jacobian",
                    Report.number(folding.least())
                        + " to "
                        + Report.number(folding.greatest())
                        + "; "
                        + folding.folded()
                        + " voxels fold"));
    found.roundTrip().ifPresent(trips -> facts.put("Way back", trips.describe(unit)));
    return facts;
  }

  Json json() {
    Json json = new Json().put("unit", found.unit());
    if (!found.labels().isEmpty()) {
      json.put(
              "dice",
              new Json()
                  .put("mean", mean(LabelMeasures::dice))
                  .put("before", mean(LabelMeasures::diceBefore)))
          .put(
              "surfaceDistance",
              new Json()
                  .put("mean", mean(row -> row.surface().mean()))
                  .put("percentile95", mean(row -> row.surface().percentile95())))
          .putObjects("labels", found.labels().stream().map(this::json).toList());
    }
    if (!found.regions().isEmpty()) {
      json.put("volumeChange", totalChange())
          .putObjects("regions", found.regions().stream().map(this::json).toList());
    }
    found
        .landmarks()
        .ifPresent(
            errors ->
                json.put(
                    "landmarkError", errors.after().json().put("before", errors.before().mean())));
    found
        .folding()
        .ifPresent(
            folding ->
                json.put(
                    "jacobian",
                    new Json()
                        .put("minimum", folding.least())
                        .put("maximum", folding.greatest())
                        .put("leastInCells", folding.leastInCells())
                        .put("foldedVoxels", folding.folded())
                        .put("foldedShare", folding.foldedShare())
                        .put("logDeviation", folding.logDeviation())));
    found.roundTrip().ifPresent(trips -> json.put("inverseConsistency", trips.json()));
    return json;
  }

  void writeLabels(Path file) throws IOException {
    List<String> header = new ArrayList<>(List.of("label", "name"));
    COLUMNS.forEach(column -> header.add(column.key));
    header.addAll(List.of("unit", "map"));
    List<List<String>> rows = new ArrayList<>();
    found.labels().forEach(label -> rows.add(cells(label, "labels")));
    found.regions().forEach(region -> rows.add(cells(region, "regions")));
    Table.write(file, header, rows);
  }

  void writeLandmarks(Path file) throws IOException {
    Measurements.LandmarkErrors errors = found.landmarks().orElseThrow();
    Table.write(
        file,
        List.of("point", "error", "before", "unit"),
        IntStream.range(0, errors.after().values().length)
            .mapToObj(
                i ->
                    List.of(
                        Integer.toString(i + 1),
                        cell(errors.after().values()[i]),
                        cell(errors.before().values()[i]),
                        found.unit()))
            .toList());
  }

  private List<String> cells(LabelMeasures label, String map) {
    List<String> cells =
        new ArrayList<>(List.of(label.label().toString(), names.name(label.label())));
    COLUMNS.forEach(column -> cells.add(cell(column.value.applyAsDouble(label))));
    cells.addAll(List.of(found.unit(), map));
    return cells;
  }

  private static String cell(double value) {
    return Double.isFinite(value)
        ? Table.cellOf(new BigDecimal(value, MathContext.DECIMAL32).doubleValue())
        : "";
  }

  private Json json(LabelMeasures label) {
    // Readers of JSON hold numbers as doubles, which lose the last digits of a long label.
    Json json =
        label.label().bitLength() <= 53
            ? new Json().put("label", label.label().doubleValue())
            : new Json().put("label", label.label().toString());
    json.put("name", names.name(label.label()));
    for (Column column : COLUMNS) {
      double value = column.value.applyAsDouble(label);
      if (Double.isFinite(value)) {
        json.put(column.key, value);
      }
    }
    return json;
  }

  /** Over the labels that have the figure. */
  private double mean(ToDoubleFunction<LabelMeasures> figure) {
    return found.labels().stream()
        .mapToDouble(figure)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private double totalChange() {
    double mapped = found.regions().stream().mapToDouble(LabelMeasures::mappedVolume).sum();
    return 100 * (mapped / found.regions().stream().mapToDouble(LabelMeasures::volume).sum() - 1);
  }
}
