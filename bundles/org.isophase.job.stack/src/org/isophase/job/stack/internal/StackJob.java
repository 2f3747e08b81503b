package org.isophase.job.stack.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Piece;
import org.isophase.assembly.Restart;
import org.isophase.assembly.WorkRounds;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.io.Units;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.Summary;
import org.isophase.results.Table;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Makes a volume of serial sections. */
@Component(name = "org.isophase.job.stack", property = "service.ranking:Integer=44")
public final class StackJob implements Job {
  private static final String TIFF = "stacked.ome.tif";
  private static final String STORE = "stacked.ome.zarr";

  private static final Pattern LENGTH =
      Pattern.compile("\\s*(\\d*[.,]?\\d+(?:[eE][-+]?\\d{1,2})?)\\s*(\\S*)\\s*");
  private static final List<Class<?>> OWNERS = List.of(StackJob.class);

  private static final Option<Path> SECTIONS =
      Option.input(
              "sections",
              "SECTIONS",
              "A folder of pictures in the order of their names, or one stack.")
          .operand();
  private static final Option<String> THICKNESS =
      Option.text(
          "thickness",
          "LENGTH",
          "The distance between sections, such as 4um; in pixels if the files state no size.");
  private static final Option<Model> MODEL =
      Option.choice(
          "model", "MODEL", List.of(Model.values()), "What each section may do (default: rigid).");
  private static final Option<String> CHANNEL =
      Option.text("channel", "N|NAME", "Match on this channel, by its name or its number from 0.");
  private static final Option<String> FORMAT =
      Option.choice(
          "format",
          "FORMAT",
          List.of("tiff", "zarr"),
          "Of the volume: tiff (OME-TIFF, the default) or zarr (OME-Zarr).");

  private static final Option<Path> START = Restart.option(SectionTable.NAME);
  private static final JobDescription DESCRIPTION =
      JobDescription.of("stack", "Stack sections", "Align serial sections into one volume.")
          .with(
              SECTIONS,
              Options.RESULT_FOLDER,
              THICKNESS,
              MODEL,
              CHANNEL,
              START,
              Options.INTERPOLATION,
              FORMAT,
              Options.ZARR_VERSION)
          .with(WorkRounds.OPTIONS);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext outer) throws InputException {
    JobContext context = outer.writing(arguments);
    if (WorkRounds.serve(OWNERS, arguments, context)) {
      return Outcome.DONE;
    }
    Path source = arguments.get(SECTIONS);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    String name = arguments.find(FORMAT).orElse("").equals("zarr") ? STORE : TIFF;
    Model model = arguments.find(MODEL).orElse(Model.RIGID);
    List<Path> files = Sections.files(source, context);
    List<Path> inputs =
        Stream.concat(context.formats().knownParts(files).stream(), arguments.all(START).stream())
            .toList();
    Monitor monitor = context.monitor();
    var cache = new ImageCache(context);
    try (Output output = Output.folder(folder, List.of(name, SectionTable.NAME), inputs, context);
        WorkRounds rounds = new WorkRounds(DESCRIPTION, OWNERS, arguments, context)) {
      Sections sections =
          Sections.read(source, files, arguments.find(CHANNEL), cache, monitor.part(0, 0.05));
      double thickness = thickness(arguments, sections);
      List<String> names = sections.members().stream().map(Piece::name).toList();
      List<AffineTransform> start =
          arguments.has(START)
              ? SectionTable.read(arguments.get(START), names, context.formatContext())
              : List.of();
      StackAlignment found =
          StackAlignment.find(sections, start, model, rounds, cache, monitor.part(0.05, 0.8));
      LargeGrid slice = found.grid();
      int[] lengths = {slice.region().length(0), slice.region().length(1), sections.size()};
      var volume =
          new StackedImage(
              List.copyOf(sections.members().stream().map(Piece::recipe).toList()),
              List.copyOf(found.transforms()),
              sections.backgrounds(),
              new LargeGrid(
                  Region.of(lengths),
                  AffineTransform.scaling(1, 1, thickness)
                      .then(slice.indexToPhysical().withDimension(3))),
              arguments.find(Options.INTERPOLATION).orElse(Interpolation.LINEAR));
      rounds.write(name, volume, volume.open(cache), output, monitor.part(0.8, 0.95));

      List<Json> listed = writeSections(sections, found, model, output);
      Verdict verdict = PoseVerdict.ofAll(names, found.verdicts());
      Map<String, String> facts = facts(found, lengths);
      output.writeReport(
          new StackPage(sections, found, cache).page(verdict, facts, monitor.part(0.95, 1)));
      output.commit(
          Summary.of("stack", verdict, context)
              .put("model", model.toString())
              .put("size", lengths)
              .put("thickness", thickness)
              .put(
                  "options",
                  Restart.options(
                      arguments,
                      SECTIONS,
                      List.of(
                          THICKNESS,
                          MODEL,
                          CHANNEL,
                          Options.INTERPOLATION,
                          FORMAT,
                          Options.ZARR_VERSION)))
              .putObjects("inputs", Summary.inputs(files, context))
              .putObjects("sections", listed)
              .putObjects("links", found.linking().json()));
      return Outcome.DONE
          .withFacts(facts)
          .withVerdict(verdict)
          .withFolder(folder)
          .withImage(folder.resolve(name));
    }
  }

  private static Map<String, String> facts(StackAlignment found, int[] lengths) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Sections",
        found.verdicts().stream().filter(Verdict::isAligned).count()
            + " of "
            + lengths[2]
            + " aligned");
    facts.put(
        "Links",
        found.linking().graph().kept().size() + " of " + found.linking().edges().size() + " pairs");
    facts.put("Volume", lengths[0] + " × " + lengths[1] + " × " + lengths[2] + " voxels");
    return facts;
  }

  /** Writes the table and the transforms, and returns the same for the summary. */
  private static List<Json> writeSections(
      Sections sections, StackAlignment found, Model model, Output output) throws InputException {
    List<List<String>> rows = new ArrayList<>();
    List<Json> listed = new ArrayList<>();
    for (int i = 0; i < sections.size(); i++) {
      Transform transform = found.transforms().get(i);
      Verdict verdict = found.verdicts().get(i);
      String file =
          output.writeNumbered(i, transform, model, found.grid(), sections.kind().isPhysical());
      rows.add(SectionTable.row(sections.members().get(i).name(), verdict, found.poses().get(i)));
      listed.add(
          new Json()
              .put("name", sections.members().get(i).name())
              .put("verdict", verdict.word())
              .putTexts("reasons", verdict.doubts().stream().map(Doubt::finding).toList())
              .put("faceDown", DisplacementField.linearOf(transform).determinant() < 0)
              .put("transform", file));
    }
    output.write(SectionTable.NAME, file -> Table.write(file, SectionTable.COLUMNS, rows));
    return listed;
  }

  /** In millimetres, or in pixels if the sections state no size. */
  private static double thickness(Arguments arguments, Sections sections) throws InputException {
    if (!arguments.has(THICKNESS)) {
      return sections.thickness();
    }
    Matcher parts = LENGTH.matcher(arguments.get(THICKNESS));
    boolean physical = sections.kind().isPhysical();
    if (parts.matches()) {
      double unit =
          physical
              ? Units.millimetres(parts.group(2)).orElse(0)
              : parts.group(2).matches("(px|pixels?)?") ? 1 : 0;
      double thickness = unit * Double.parseDouble(parts.group(1).replace(',', '.'));
      if (thickness > 0) {
        return thickness;
      }
    }
    throw THICKNESS.refusal(
        arguments.get(THICKNESS),
        physical ? "it is no length with a unit" : "the sections state no pixel size",
        physical ? "give one such as 4um or 50nm" : "give it as a number of pixels");
  }
}
