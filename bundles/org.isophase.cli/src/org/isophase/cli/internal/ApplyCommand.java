package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.ApplyJob;
import org.isophase.jobs.Session;

/** {@code isophase apply}. */
final class ApplyCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("apply", "Take an image or points of the moving side to the fixed side.")
        .operand(
            "TRANSFORM",
            "A transform file, a displacement field, or a result folder, which also supplies the"
                + " grid.")
        .operand("INPUT", "An image, or a file of points.")
        .option(
            "then",
            "TRANSFORM",
            "A further transform, from where the one before leads. The image is resampled once.")
        .option("o|output", "FILE", "The output (required); its ending chooses the format.")
        .option(
            "like",
            "IMAGE",
            "Give the output this image's grid (default: the one that the transform knows, or"
                + " else the input's own).")
        .option(
            "fixed",
            "IMAGE",
            "The image on the fixed side, for a FLIRT matrix or for points that are voxel indices.")
        .option("moving", "IMAGE", "The same for the moving side.")
        .option("inverse", "", "Go from the fixed side to the moving side.")
        .option("labels", "", "The input holds labels: copy values, never blend them.")
        .option("fill", "VALUE", "The value outside the input (default: 0, or air in CT).")
        .option("interpolation", "KIND", "One of nearest, linear (the default), cubic, fourier.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    boolean labels = arguments.has("labels");
    boolean inverse = arguments.has("inverse");
    Interpolation chosen =
        arguments
            .choice("interpolation", List.of(Interpolation.values()))
            .orElse(labels ? Interpolation.NEAREST : Interpolation.LINEAR);
    if (labels && chosen != Interpolation.NEAREST) {
      throw new InputException(
          "--interpolation " + chosen,
          "it would blend labels",
          "leave it out, or leave out --labels");
    }
    OptionalDouble fill =
        labels && !arguments.has("fill") ? OptionalDouble.of(0) : arguments.number("fill");
    Path output = arguments.requiredPath("output");
    List<Path> transforms = new ArrayList<>(arguments.paths("then"));
    transforms.addFirst(arguments.operand(0));
    new ApplyJob(
            transforms,
            arguments.operand(1),
            output,
            arguments.path("like"),
            arguments.path("fixed"),
            arguments.path("moving"),
            inverse,
            chosen,
            fill)
        .run(arguments.has("force"), session);
    terminal.summarise(
        "wrote",
        output
            + (inverse
                ? " (fixed side to moving side, LPS)"
                : " (moving side to fixed side, LPS)"));
    return Status.DONE;
  }
}
