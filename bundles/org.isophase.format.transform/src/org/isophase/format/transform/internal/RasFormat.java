package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.isophase.io.Space;
import org.osgi.service.component.annotations.Component;

/**
 * A plain matrix from fixed to moving points in RAS, as greedy, c3d, MRtrix and NiftyReg write it.
 */
@Component(name = "org.isophase.format.transform.ras")
public final class RasFormat extends NamedFormat implements TransformFormat {
  /** Makes the service. */
  public RasFormat() {
    super("RAS matrix", List.of("ras", "greedy", "mrtrix"), ".ras");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    String text = TextFile.decode(head);
    // Three rows of three in a spreadsheet's file are points.
    boolean table =
        file.toString().matches("(?is).*\\.[ct]sv")
            && Matrices.rows(text).stream().allMatch(row -> row.split("[,;\\t]").length < 4);
    return !FlirtFormat.isNamedSo(file, text) && !table && Matrices.isMatrix(text);
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(
        file, () -> Space.flipped(Matrices.parse(Matrices.rows(TextFile.read(file, context)))));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform && fixedToMoving.dimension() <= 3;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    Files.writeString(
        file, Matrices.text(Space.flipped(((AffineTransform) fixedToMoving).withDimension(3))));
  }
}
