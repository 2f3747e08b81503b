package org.isophase.cli.internal;

import org.isophase.api.format.InputException;
import org.isophase.jobs.ConvertJob;
import org.isophase.jobs.Session;

/** {@code isophase convert}. */
final class ConvertCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("convert", "Write an image, a transform or points in another format.")
        .operand("INPUT", "An image, a DICOM folder, a transform, a result folder, or points.")
        .operand(
            "OUTPUT",
            "Its ending chooses the format. A transform written as an image is a displacement"
                + " field.")
        .option(
            "to",
            "FORMAT",
            "The format, whatever the ending. For transforms: itk, ants, hdf5, elastix, fsl, lta or"
                + " ras.")
        .option("from", "FORMAT", "A transform's format, where its name would mislead: fsl or ras.")
        .option(
            "fixed",
            "IMAGE",
            "The fixed image, for formats that need its grid, and for points that are voxel"
                + " indices.")
        .option("moving", "IMAGE", "The moving image, for FSL and FreeSurfer.")
        .option("inverse", "", "Write the transform that undoes the input.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    var job =
        new ConvertJob(
            arguments.operand(0),
            arguments.operand(1),
            arguments.text("from"),
            arguments.text("to"),
            arguments.path("fixed"),
            arguments.path("moving"),
            arguments.has("inverse"));
    terminal.summarise(
        "wrote", job.output() + " (" + job.run(arguments.has("force"), session) + ")");
    return Status.DONE;
  }
}
