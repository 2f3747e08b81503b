package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.image.Interpolation;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Takes an image or geometry through stored transforms. */
@Component(name = "org.isophase.job.apply", property = "service.ranking:Integer=80")
public final class ApplyJob implements Job {
  private static final Option<Path> TRANSFORM =
      Option.input(
              "transform",
              "TRANSFORM",
              "A transform file, a displacement field, or a result folder, which also supplies the"
                  + " grid.")
          .operand();
  private static final Option<Path> INPUT =
      Option.input(
              "input",
              "INPUT",
              "An image, points, annotations, a surface, streamlines or a structure set.")
          .operand();
  private static final Option<Path> THEN =
      Option.input(
              "then",
              "TRANSFORM",
              "A further transform, from where the one before leads. The image is resampled once.")
          .repeated();
  private static final Option<Path> OUTPUT =
      Option.outputFile("FILE", "The output; its ending chooses the format.").required();
  private static final Option<Path> LIKE =
      Option.input(
          "like",
          "IMAGE",
          "Give the output this image's grid (default: the one that the transform knows, or else"
              + " the input's own).");
  private static final Option<Path> FIXED =
      Option.input(
          "fixed",
          "IMAGE",
          "The image on the fixed side, for FSL's transforms or for geometry that counts in"
              + " pixels.");
  private static final Option<Path> MOVING =
      Option.input("moving", "IMAGE", "The same for the moving side.");
  private static final Option<Boolean> INVERSE =
      Option.flag("inverse", "Go from the fixed side to the moving side.");
  private static final Option<Boolean> LABELS =
      Option.flag(
          "labels",
          "The input holds labels, although nothing shows it: copy values, never blend them.");
  private static final Option<Double> FILL =
      Option.number("fill", "VALUE", "The value outside the input (default: 0, or air in CT).");

  private static final Option<String> TO =
      Option.text(
          "to",
          "FORMAT",
          "The output's format, whatever its ending. With dicom, an image becomes a folder.");
  private static final Option<String> OTHER_SIZE =
      Option.choice(
          "other-size",
          "HOW",
          List.of(PixelSizes.SCALED, PixelSizes.CROPPED),
          "How images without a pixel size relate to those registered, if their sizes differ:"
              + " scaled or cropped.");
  private static final Option<String> SPACE =
      Option.choice(
          "space",
          "SPACE",
          List.of("lps", "ras"),
          "Of a surface whose file states none: lps or ras.");

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "apply",
              "Apply a transform",
              "Take an image or what is drawn on it from the moving side to the fixed side.")
          .with(
              TRANSFORM,
              INPUT,
              THEN,
              OUTPUT,
              LIKE,
              FIXED,
              MOVING,
              INVERSE,
              LABELS,
              FILL,
              TO,
              SharedOptions.FROM,
              SharedOptions.UNITS,
              SharedOptions.TRANSFORM_UNITS,
              OTHER_SIZE,
              SPACE,
              SharedOptions.MIX_PATIENTS,
              Options.POSITION,
              Options.INTERPOLATION,
              Options.ZARR_VERSION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    boolean labels = arguments.isOn(LABELS);
    boolean inverse = arguments.isOn(INVERSE);
    Optional<Interpolation> chosen = arguments.find(Options.INTERPOLATION);
    if (labels && chosen.filter(Interpolation::blends).isPresent()) {
      throw new InputException(
          OptionValue.of(Options.INTERPOLATION.key(), chosen.orElseThrow().toString()),
          "it would blend labels",
          Remedy.of("leave it out when you run").with(LABELS.key()));
    }
    List<Path> transforms = new ArrayList<>(arguments.all(THEN));
    transforms.addFirst(arguments.get(TRANSFORM));
    Path output = arguments.get(OUTPUT);
    Path input = arguments.get(INPUT);
    var job =
        new Application(
            new StoredTransforms(transforms, arguments.find(SharedOptions.FROM), inverse),
            input,
            output,
            arguments.find(TO),
            arguments.find(LIKE).or(() -> arguments.find(inverse ? MOVING : FIXED)),
            arguments.find(inverse ? FIXED : MOVING),
            new PixelSizes.Choices(
                SharedOptions.transformInPixels(arguments), arguments.find(OTHER_SIZE)),
            arguments.isOn(SharedOptions.MIX_PATIENTS));
    context.monitor().progress(0, "reading");
    if (!job.pixels().otherSize().equals(Optional.of(PixelSizes.CROPPED))) {
      job.transforms().checkLinks(context);
    }
    Formats formats = context.formats();
    Optional<GeometryFormat> reader = formats.geometryReader(input);
    boolean inLps = true;
    // A structure set may become another, or an image of labels.
    if (reader.isPresent()
        && (formats.kindOf(input) != Formats.Kind.IMAGE
            || formats.writes(Formats.Kind.GEOMETRY, output, job.to()))) {
      inLps =
          new GeometryApplication(job, arguments.find(SharedOptions.UNITS), arguments.find(SPACE))
              .run(reader.get(), context);
    } else {
      new ImageApplication(
              job, labels, chosen, arguments.find(FILL), arguments.find(Options.POSITION))
          .run(context.writing(arguments));
    }
    return Outcome.DONE.withFact(
        "Wrote",
        output
            + (inverse ? " (fixed side to moving side" : " (moving side to fixed side")
            + (inLps ? ", LPS)" : ")"));
  }
}
