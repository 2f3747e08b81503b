package org.isophase.job.label.internal;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelCodes;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.Meaning;
import org.isophase.report.ColourTable;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Labels a scan by registering atlases to it and fusing their labels. */
@Component(name = "org.isophase.job.label", property = "service.ranking:Integer=44")
public final class LabelJob implements Job {
  private static final String LABELS = "labels.nii.gz";
  private static final String CONFIDENCE = "confidence.nii.gz";
  private static final String VOLUMES = "volumes.csv";

  /** For each voxel of the scan, an atlas keeps a value, two labels and a share of the weights. */
  private static final double BYTES_PER_ATLAS = 11;

  private static final Procedure DEFAULTS = Procedure.DEFAULT.withModel(Model.DEFORMABLE);

  private static final Option<Path> IMAGE =
      Option.input("image", "IMAGE", "The scan to label.").operand();
  private static final Option<Path> ATLAS =
      Option.input("atlas", "IMAGE LABELS", "A scan and its map of labels. Give one or many.")
          .repeated();
  private static final Option<Path> ATLASES =
      Option.input(
          "atlases",
          "LIST",
          "Many atlases: a CSV with the columns image and labels, or a folder in which"
              + " NAME_labels.nii.gz labels NAME.nii.gz.");
  private static final Option<Path> NAMES =
      Option.input(
          "names", "TABLE", "The structures' names and colours, from ITK-SNAP or FreeSurfer.");
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "label",
              "Label a scan from atlases",
              "Find a scan's structures and their volumes from atlases: other scans with labels.")
          .with(IMAGE, ATLAS, ATLASES, NAMES, Options.RESULT_FOLDER)
          .with(Options.procedure("deformable", Procedure.AUTO));

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Procedure procedure = Options.procedure(arguments, DEFAULTS);
    Model model = context.engine().plan(procedure).model();
    List<Atlas> atlases = atlases(arguments, context);
    List<Path> inputs = new ArrayList<>();
    Stream.of(IMAGE, ATLASES, NAMES).forEach(option -> inputs.addAll(arguments.all(option)));
    atlases.forEach(atlas -> inputs.addAll(List.of(atlas.image(), atlas.labels())));
    Path folder = arguments.get(Options.RESULT_FOLDER);
    try (Output output =
        Output.folder(
            folder,
            List.of(LABELS, CONFIDENCE, VOLUMES),
            context.formats().knownParts(inputs),
            context)) {
      ColourTable names =
          arguments.has(NAMES)
              ? ColourTable.read(arguments.get(NAMES), context.formatContext())
              : ColourTable.NONE;
      FormatContext reading =
          context
              .formatContext()
              .reserving(2 * Plan.BYTES_PER_VOXEL + BYTES_PER_ATLAS * atlases.size());
      ImageFile scan = context.formats().readImage(arguments.get(IMAGE), reading);
      LabelCodes labelCodes = survey(atlases, context);
      var registration = new AtlasRegistration(scan, procedure, labelCodes, context);
      List<AtlasSelection.Decision> decisions =
          AtlasSelection.of(place(atlases, registration, context), context.workers());
      List<RegisteredAtlas> voters =
          decisions.stream()
              .filter(AtlasSelection.Decision::votes)
              .map(AtlasSelection.Decision::registered)
              .toList();
      LabelFusion fusion =
          LabelFusion.of(
              registration.padded(),
              registration.values(),
              voters,
              labelCodes.size(),
              context.monitor().part(0.85, 0.97));
      new BorderRefinement(registration.padded(), context.workers())
          .refine(fusion, registration.values(), voters);
      var summary =
          new LabelSummary(scan, decisions, new Volumes(fusion, scan, labelCodes, names), context);
      Grid grid = scan.image().grid();
      boolean physical = scan.image().isPhysical();
      output.write(
          LABELS,
          labelCodes
              .decode(fusion.codes(), grid)
              .withPhysical(physical)
              .withMeaning(Meaning.LABELS));
      output.write(
          CONFIDENCE,
          Image.of(new ScalarImage(grid, fusion.confidence()), PixelType.FLOAT32, context.workers())
              .withPhysical(physical));
      output.write(VOLUMES, summary.volumes()::write);
      output.writeReport(summary.page(registration.scan(), fusion, labelCodes, names));
      output.commit(summary.json(model));
      return Outcome.DONE
          .withFacts(summary.facts())
          .withVerdict(summary.verdict())
          .withFolder(folder)
          .withImage(folder.resolve(LABELS));
    }
  }

  private static List<Atlas> atlases(Arguments arguments, JobContext context)
      throws InputException {
    List<Path> files = new ArrayList<>(arguments.all(ATLAS));
    if (arguments.has(ATLASES)) {
      List<Path> listed = Atlas.listedIn(arguments.get(ATLASES), context);
      Path scan = arguments.get(IMAGE).toAbsolutePath().normalize();
      for (int i = 0; i < listed.size(); i += 2) {
        if (listed.get(i).toAbsolutePath().normalize().equals(scan)) {
          context.warn(listed.get(i), "it is the scan itself, so it is no atlas");
        } else {
          files.addAll(listed.subList(i, i + 2));
        }
      }
    }
    if (files.isEmpty()) {
      throw new InputException(
          arguments.get(IMAGE),
          "there is no atlas to label it from",
          Remedy.of("give one").with(ATLAS.key()).or("list many").with(ATLASES.key()));
    }
    return Atlas.of(files);
  }

  /** Reads every atlas once, so that a bad one is refused before any is registered. */
  private static LabelCodes survey(List<Atlas> atlases, JobContext context) throws InputException {
    Set<BigInteger> values = new HashSet<>();
    for (Atlas atlas : atlases) {
      context.monitor().progress(0, "reading " + atlas.name());
      Grid image = context.read(atlas.image()).image().grid().withDimension(3);
      ImageFile labels = context.read(atlas.labels());
      LabelCodes.collect(
          labels, values, "give each atlas's scan first, and then its map of labels");
      Grid own = labels.image().grid().withDimension(3);
      if (!image.contains(own.centre())) {
        throw new InputException(
            atlas.labels(),
            "its header places it outside " + atlas.image().getFileName(),
            "give the labels of that scan, saved with its geometry");
      }
      if (!own.coincidesWith(image)) {
        context.warn(atlas.labels(), "its grid is not that of its scan, so its header places it");
      }
      if (new LabelCodes(values).type().isEmpty()) {
        throw new InputException(
            atlas.labels(), "no type of 64 bits holds all the labels", "give them smaller values");
      }
    }
    return new LabelCodes(values);
  }

  private static List<RegisteredAtlas> place(
      List<Atlas> atlases, AtlasRegistration registration, JobContext context)
      throws InputException {
    List<RegisteredAtlas> candidates = new ArrayList<>();
    for (Atlas atlas : atlases) {
      double done = 0.85 * candidates.size() / atlases.size();
      Monitor.Listener progress =
          (_, _) -> context.monitor().progress(done, "registering " + atlas.name());
      candidates.add(
          registration.place(
              atlas,
              new Monitor(context.workers(), progress).withWarnings(context.monitor()::warn)));
    }
    return candidates;
  }
}
