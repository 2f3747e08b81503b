package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.isophase.io.Space;
import org.osgi.service.component.annotations.Component;

/**
 * FreeSurfer's linear transforms. They take the source, which is the moving image, to the
 * destination.
 */
@Component(name = "org.isophase.format.transform.lta")
public final class LtaFormat extends NamedFormat implements TransformFormat {
  private static final Pattern MARK = Pattern.compile("(?im)^\\s*+nxforms\\s*=");
  private static final List<String> AXES = List.of("xras", "yras", "zras");

  /** The fields before the volumes, and those of each volume. */
  private record Parts(
      HeaderFields head, HeaderFields source, HeaderFields destination, List<String> rows) {
    static Parts of(String text) {
      String plain = text.replaceAll("#.*", "");
      Parts parts =
          new Parts(
              new HeaderFields(), new HeaderFields(), new HeaderFields(), Matrices.rows(plain));
      HeaderFields current = parts.head;
      for (String line : plain.toLowerCase(Locale.ROOT).lines().map(String::strip).toList()) {
        current =
            line.startsWith("src")
                ? parts.source
                : line.startsWith("dst") ? parts.destination : current;
        current.putLine(line, '=');
      }
      return parts;
    }
  }

  /** Makes the service. */
  public LtaFormat() {
    super("FreeSurfer LTA", List.of("lta", "freesurfer"), ".lta");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return MARK.matcher(TextFile.decode(head)).find();
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(
        file,
        () -> {
          Parts parts = Parts.of(TextFile.read(file, context));
          Damage.unless(
              parts.head.count("nxforms") == 1 && parts.rows.size() >= 5,
              "it does not hold exactly one matrix");
          // The line before the matrix gives its size.
          AffineTransform back = Matrices.inverse(Matrices.parse(parts.rows.subList(1, 5)));
          return switch ((int) parts.head.numbers("type", 1)[0]) {
            case 0 ->
                grid(parts.destination)
                    .physicalToIndex()
                    .then(back)
                    .then(grid(parts.source).indexToPhysical());
            case 1 -> Space.flipped(back);
            default ->
                throw new Damage(
                    "only the types VOX_TO_VOX and RAS_TO_RAS are supported",
                    "convert it with lta_convert --outlta");
          };
        });
  }

  @Override
  public Optional<Grid> fixedGrid(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file,
        () ->
            Optional.of(Parts.of(TextFile.read(file, context)).destination)
                .filter(volume -> volume.word("valid").equals("1"))
                .map(LtaFormat::grid));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform affine
        && affine.dimension() <= 3
        && affine.isInvertible();
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    if (context.fixedGrid().isEmpty() || context.movingGrid().isEmpty()) {
      context.warn(
          file.getFileName(),
          "most FreeSurfer programs need the geometry of the images, which naming the fixed and the"
              + " moving image would add");
    }
    Files.writeString(
        file,
        "type      = 1 # LINEAR_RAS_TO_RAS\n"
            + "nxforms   = 1\n"
            + "mean      = 0.0000 0.0000 0.0000\n"
            + "sigma     = 1.0000\n"
            + "1 4 4\n"
            + Matrices.text(
                Space.flipped(((AffineTransform) fixedToMoving).withDimension(3).inverse()))
            + volume("src", context.movingGrid())
            + volume("dst", context.fixedGrid()));
  }

  private static Grid grid(HeaderFields volume) {
    Damage.unless(
        volume.word("valid").equals("1"), "it maps voxels, and lacks the geometry of its volumes");
    double[] size = volume.numbers("volume", 3);
    double[] directions =
        AXES.stream().flatMapToDouble(axis -> Arrays.stream(volume.numbers(axis, 3))).toArray();
    return Space.aroundMiddle(
        Numbers.counts(size),
        directions,
        volume.numbers("voxelsize", 3),
        volume.numbers("cras", 3));
  }

  private static String volume(String side, Optional<Grid> image) {
    Grid grid = image.orElse(Grid.of(1, 1, 1)).withDimension(3).moved(Space.RAS);
    StringBuilder text =
        new StringBuilder(
            side
                + " volume info\nvalid = "
                + (image.isPresent() ? "1  # volume info valid" : "0  # volume info invalid")
                + "\nfilename = unknown\n");
    text.append(
        "volume = "
            + Numbers.spelled(" ", Space.size(grid))
            + "\nvoxelsize = "
            + Numbers.spelled(" ", grid.spacings())
            + "\n");
    for (int axis = 0; axis < 3; axis++) {
      text.append(
          AXES.get(axis)
              + "   = "
              + Numbers.spelled(" ", Vectors.unit(grid.indexToPhysical().column(axis)))
              + "\n");
    }
    return text + "cras   = " + Numbers.spelled(" ", Space.middle(grid)) + "\n";
  }
}
