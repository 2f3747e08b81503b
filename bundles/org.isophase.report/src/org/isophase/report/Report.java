package org.isophase.report;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import org.isophase.api.Evidence;
import org.isophase.api.Guidance;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.report.internal.Chart;
import org.isophase.report.internal.Comparison;
import org.isophase.report.internal.DeformationView;
import org.isophase.report.internal.Gallery;
import org.isophase.report.internal.Html;
import org.isophase.report.internal.JacobianView;
import org.isophase.report.internal.MethodsParagraph;
import org.isophase.report.internal.OutlineView;
import org.isophase.report.internal.UncertaintyView;
import org.isophase.report.view.Outlines;
import org.isophase.tensor.Workers;

/**
 * Builds a page section by section. It has no script and fetches nothing, and all text is escaped.
 */
public final class Report {
  private final StringBuilder page = new StringBuilder(1 << 19);

  /** A labelled scan, and where the points of the slices lie in it. */
  public record Exhibit(String label, Scan scan, Transform spaceToScan) {}

  /** What a label stands for, and the colour 0xRRGGBB of its outline. */
  public record Structure(String name, int colour) {
    /** A structure in the colour that its label has wherever none is given. */
    public static Structure of(String name, long label) {
      return new Structure(name, Outlines.colour(label));
    }
  }

  /** Starts a page. */
  public Report(String title) {
    page.append(
            "<!DOCTYPE html>\n"
                + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
                + " content=\"width=device-width,initial-scale=1\">")
        .append(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src"
                + " data:; style-src 'unsafe-inline'\"><link rel=\"icon\" href=\"data:,\">")
        .append(Html.element("title", "Isophase: " + title))
        .append("<style>")
        .append(Html.styleSheet())
        .append("</style></head>\n<body><main>")
        .append(Html.element("h1", title));
  }

  /** A number to three digits, or whole if it has more. */
  public static String number(double value) {
    return Html.number(value);
  }

  /** The colour 0xRRGGBB of a plot's series, counted from 0. */
  public static int colour(int series) {
    return Chart.colour(series);
  }

  /** Adds the verdict, which is doubtful if there are reasons. */
  public Report verdict(String word, List<String> reasons, List<String> warnings) {
    page.append("<section class=\"verdict ")
        .append(reasons.isEmpty() ? "good" : "bad")
        .append("\">")
        .append(Html.element("strong", word));
    if (reasons.isEmpty()) {
      page.append(
          Html.element(
              "p", "Regions all over the overlap each match best where the result puts them."));
    }
    reasons.forEach(reason -> page.append(Html.element("p", reason)));
    page.append("</section>\n");
    return warnings(warnings);
  }

  /** Adds labelled lines, in the map's order. */
  public Report facts(Map<String, String> facts) {
    page.append("<dl>");
    facts.forEach(
        (label, text) -> page.append(Html.element("dt", label)).append(Html.element("dd", text)));
    page.append("</dl>\n");
    return this;
  }

  /** Adds slices of both scans, as the headers place them and as the transform does. */
  public Report comparison(Scan fixed, Scan moving, Transform fixedToMoving, Workers workers) {
    page.append(Html.element("h2", "Before and after"))
        .append(Comparison.of(fixed, moving, fixedToMoving, workers));
    if (fixedToMoving instanceof DisplacementField field) {
      page.append(Html.element("h2", "The deformation"))
          .append(DeformationView.of(fixed, moving, field, workers));
    }
    return this;
  }

  /** Adds the map of a deformation's uncertainty, if the verdict has one. */
  public Report uncertainty(Scan fixed, Verdict verdict, String unit, Workers workers) {
    verdict
        .uncertainty()
        .ifPresent(
            map ->
                page.append(Html.element("h2", "Uncertainty"))
                    .append(UncertaintyView.of(fixed, map, unit, workers)));
    return this;
  }

  /** Adds a map of Jacobian determinants, shaded by a scan, on planes through a point. */
  public Report jacobian(Scan ground, ScalarImage determinants, double[] point, Workers workers) {
    page.append(JacobianView.of(ground, determinants, point, workers));
    return this;
  }

  /**
   * Adds a paragraph for a paper's methods, with the citations of what ran; none if nothing did.
   */
  public Report methods(List<Stage> stages, Model model, Guidance guidance, String version) {
    if (!stages.isEmpty()) {
      page.append(Html.element("h2", "For a paper's methods"))
          .append(MethodsParagraph.of(stages, model, guidance, version));
    }
    return this;
  }

  /** Adds warnings to a page that has no verdict. */
  public Report warnings(List<String> warnings) {
    warnings.forEach(warning -> page.append(Html.element("p", "Warning: " + warning)));
    return this;
  }

  /** Adds a row of slices for each scan, all on the same planes of a grid. */
  public Report gallery(String title, Grid space, List<Exhibit> exhibits, Workers workers) {
    page.append(Html.element("h2", title));
    exhibits.forEach(
        shown ->
            page.append(
                Gallery.row(space, shown.label(), shown.scan(), shown.spaceToScan(), workers)));
    return this;
  }

  /**
   * Adds slices of a scan with the outlines of labels, and a key to their colours.
   *
   * @param labels on the scan's grid: 0 for none, else a place in {@code key} counted from 1
   */
  public Report outlines(
      String title, Scan scan, ScalarImage labels, List<Structure> key, Workers workers) {
    page.append(Html.element("h2", title))
        .append(
            OutlineView.of(
                scan,
                labels,
                key.stream().map(Structure::name).toList(),
                key.stream().mapToInt(Structure::colour).toArray(),
                workers));
    return this;
  }

  /** Adds drawings under a heading: one across the page, or several side by side. */
  public Report drawings(String title, List<Drawing> drawings) {
    if (!drawings.isEmpty()) {
      page.append(Html.element("h2", title))
          .append("<div style=\"display:flex;flex-wrap:wrap;gap:12px\">");
      drawings.forEach(drawing -> page.append(drawing.html(drawings.size() == 1)));
      page.append("</div>\n");
    }
    return this;
  }

  /** Adds figures and plots under a heading. */
  public Report section(String title, Evidence evidence) {
    page.append(Html.element("h2", title));
    evidence(evidence);
    return this;
  }

  /** Adds a table. */
  public Report table(List<String> columns, List<List<String>> rows) {
    return table(columns, rows, _ -> Optional.empty());
  }

  /** Adds a table. A row's first cell leads to the page that {@code links} gives for it, if any. */
  public Report table(
      List<String> columns, List<List<String>> rows, Function<List<String>, Optional<URI>> links) {
    page.append("<div class=\"table\"><table><tr>");
    columns.forEach(name -> page.append(Html.element("th", name)));
    for (List<String> row : rows) {
      String first = Html.escaped(row.getFirst());
      page.append("</tr>\n<tr><td>")
          .append(
              links
                  .apply(row)
                  .map(
                      link ->
                          "<a href=\""
                              + Html.escaped(link.toASCIIString())
                              + "\">"
                              + first
                              + "</a>")
                  .orElse(first))
          .append("</td>");
      row.stream().skip(1).forEach(cell -> page.append(Html.element("td", cell)));
    }
    page.append("</tr></table></div>\n");
    return this;
  }

  /** Adds the evidence behind the verdict. */
  public Report check(Evidence evidence) {
    page.append(Html.element("h2", "The check"))
        .append(
            Html.element(
                "p",
                "Each small block of the fixed image looks for its own best match nearby. It agrees"
                    + " if that lies within a voxel, at the scale given. The misfit is how far the"
                    + " blocks point elsewhere together."));
    evidence(evidence);
    return this;
  }

  /** Adds each run of a method, with its settings and evidence. */
  public Report stages(List<Stage> stages) {
    page.append(stages.isEmpty() ? "" : Html.element("h2", "Stages"));
    stages.forEach(stage -> stage(stage, true));
    return this;
  }

  /** Ends the page and returns it. */
  public String finish(String footer) {
    return page.append(Html.element("footer", footer)).append("</main></body></html>\n").toString();
  }

  private void stage(Stage stage, boolean open) {
    MethodDescription method = stage.method();
    page.append(open ? "<details open>" : "<details>")
        .append(
            Html.element(
                "summary",
                method.title()
                    + " ("
                    + method.id()
                    + "), "
                    + stage.model()
                    + ", "
                    + number(stage.time().toMillis() / 1000.0)
                    + " s"));
    StringJoiner settings = new StringJoiner(", ");
    method
        .parameters()
        .forEach(
            parameter -> settings.add(parameter.key() + "=" + stage.settings().text(parameter)));
    page.append(Html.element("small", settings.toString()))
        .append(Html.element("small", method.citation()));
    evidence(stage.result().evidence());
    List<Stage> inner = stage.result().stages();
    inner.forEach(run -> stage(run, run == inner.getLast()));
    page.append("</details>\n");
  }

  private void evidence(Evidence evidence) {
    evidence.notes().forEach(note -> page.append(Html.element("p", note)));
    page.append("<div class=\"evidence\"><dl>");
    for (Evidence.Figure figure : evidence.figures()) {
      page.append(Html.element("dt", figure.name()))
          .append(Html.element("dd", number(figure.value()) + " " + figure.unit()));
    }
    page.append("</dl>");
    evidence.plots().forEach(plot -> page.append(Chart.of(plot)));
    page.append("</div>\n");
  }
}
