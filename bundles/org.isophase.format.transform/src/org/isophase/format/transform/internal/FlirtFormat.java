package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.NamedFormat;
import org.isophase.io.Space;
import org.osgi.service.component.annotations.Component;

/** FSL's matrices. They take moving to fixed points, each in its own image's scaled voxels. */
@Component(name = "org.isophase.format.transform.flirt")
public final class FlirtFormat extends NamedFormat implements TransformFormat {
  /** Only its name tells a FLIRT matrix from one in RAS. */
  static boolean isNamedSo(Path file, String text) {
    return file.toString().matches("(?is).*(\\.(mat|fsl|flirt)|[/\\\\]MAT_\\d+)")
        && !Matrices.isMrtrix(text);
  }

  /**
   * Whether a {@code .mat} file has the single, trailing spaces of greedy, ITK-SNAP and c3d. They
   * write RAS matrices under that name, but c3d writes FLIRT's too. FSL itself writes two spaces.
   */
  static boolean isAmbiguous(Path file, String text) {
    return DataFiles.endsWith(file, ".mat") && text.matches("((\\S++ ){3,4}\\R){3,4}\\s*");
  }

  /** Makes the service. */
  public FlirtFormat() {
    super("FSL FLIRT matrix", List.of("fsl", "flirt"), ".fsl", ".flirt");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String text = TextFile.decode(head);
    return isNamedSo(file, text) && Matrices.isMatrix(text) && !isAmbiguous(file, text);
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    if (context.fixedGrid().isEmpty() || context.movingGrid().isEmpty()) {
      throw new InputException(
          file,
          "a FLIRT matrix has no meaning without both of its images",
          Remedy.of("name them")
              .with("fixed")
              .with("moving")
              .or("call the file .ras if it is a matrix in RAS"));
    }
    return Damage.guard(
        file,
        () -> {
          AffineTransform matrix =
              Matrices.parse(Matrices.rows(TextFile.read(file, context))).withDimension(3);
          return Space.fsl(context.fixedGrid().orElseThrow())
              .then(Matrices.inverse(matrix))
              .then(Space.fsl(context.movingGrid().orElseThrow()).inverse());
        });
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform affine
        && affine.dimension() <= 3
        && affine.isInvertible();
  }

  @Override
  public int gridsNeeded() {
    return 2;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    AffineTransform movingToFixed = ((AffineTransform) fixedToMoving).withDimension(3).inverse();
    Files.writeString(
        file,
        Matrices.text(
            Space.fsl(context.movingGrid().orElseThrow())
                .inverse()
                .then(movingToFixed)
                .then(Space.fsl(context.fixedGrid().orElseThrow()))));
  }
}
