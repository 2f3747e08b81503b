package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.io.Damage;
import org.isophase.io.Gzip;
import org.isophase.io.RawFrames;
import org.isophase.io.Units;
import org.isophase.io.Voxels;
import org.isophase.tensor.Shape;

/** Reads one image, and checks every claim of its header before acting on it. */
final class NiftiReader {
  private static final String AGAIN = "copy or convert the scan again";

  /** The hundreds of the intents that CIFTI has. */
  private static final int CIFTI_INTENTS = 30;

  private final Header header;
  private final Path file;
  private final FormatContext context;
  private final DataType dataType;
  private final int rank;
  private final Shape shape;
  private final int frames;
  private final int channels;

  private NiftiReader(Header header, Path file, FormatContext context) throws InputException {
    this.header = header;
    this.file = file;
    this.context = context;
    if ((int) header.get(Field.INTENT_CODE) / 100 == CIFTI_INTENTS
        && header.version() == Header.Version.TWO) {
      throw new InputException(
          file,
          "it is CIFTI, whose values lie on surfaces and on no grid",
          "take its volume out with wb_command -cifti-separate");
    }
    int code = (int) header.get(Field.DATATYPE);
    dataType =
        DataType.of(code)
            .orElseThrow(
                () ->
                    new InputException(
                        file,
                        "NIfTI datatype " + code + " is not supported",
                        "convert it to an integer or a 32- or 64-bit floating-point type"));
    rank = (int) header.get(Field.DIM);
    double[] lengths = {1, 1, 1, 1, 1, 1, 1};
    for (int axis = 0; axis < Math.min(rank, lengths.length); axis++) {
      lengths[axis] = header.get(Field.DIM, axis + 1);
    }
    if (rank < 1
        || rank > lengths.length
        || Arrays.stream(lengths).anyMatch(length -> length < 1)) {
      throw new InputException(
          file, "the header is damaged: it has no axes, more than seven, or an empty one", AGAIN);
    }
    double higher = lengths[4] * lengths[5] * lengths[6];
    context
        .reserving(0)
        .checkSize(
            file,
            lengths[0] * lengths[1] * lengths[2] * dataType.interleaved(),
            0,
            dataType.type());
    RawFrames.checkCount(lengths[3] * higher * dataType.interleaved(), "frames");
    shape = Shape.of((int) lengths[0], (int) lengths[1], (int) lengths[2]);
    frames = (int) lengths[3];
    channels = (int) higher;
  }

  /** Reads a field by the convention that the user states, or else by the header's. */
  static Image read(
      FilePair files, Optional<Convention> stated, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException {
    Header header;
    try (InputStream in = Gzip.decoded(Files.newInputStream(existing(files.header())))) {
      header = Header.read(in, files.header());
    }
    if (!header.isSingle() && files.isSingle()) {
      throw new InputException(
          files.header(), "it is the header of a pair", "name it .hdr, next to its .img file");
    }
    return new NiftiReader(header, files.header(), context)
        .image(header.isSingle() ? files.header() : existing(files.data()), stated, loader);
  }

  private static Path existing(Path file) throws InputException {
    if (!Files.exists(file)) {
      throw new InputException(
          file, "this half of a NIfTI pair is missing", "keep the .hdr and .img files together");
    }
    return file;
  }

  private Image image(Path data, Optional<Convention> stated, Voxels.Loader loader)
      throws InputException, IOException {
    // Without its moving image, FSL's warp is three volumes like any others.
    boolean warp =
        header.get(Field.INTENT_CODE) == Convention.FNIRT_FIELD && context.movingGrid().isPresent();
    Optional<Convention> convention =
        stated.or(() -> warp ? Optional.of(Convention.FNIRT) : Convention.of(header));
    Grid grid = Forms.read(header, shape, file, context);
    long offset =
        Math.max(
            header.isSingle() ? header.version().firstVoxelAt() : 0,
            (long) header.get(Field.VOX_OFFSET));
    int inner = dataType.interleaved();
    Voxels voxels =
        new Voxels(dataType.type(), header.isBigEndian(), shape.size(), inner, frames * channels);
    List<Samples> stored =
        Damage.guard(
            data,
            () ->
                loader.load(
                    voxels, List.of(data), (part, bytes) -> Gzip.content(part, offset, bytes)));
    // The parts of a voxel stay together as channels.
    List<Samples> planes =
        IntStream.range(0, stored.size())
            .mapToObj(
                i ->
                    stored.get(
                        i / frames % inner * voxels.outer()
                            + i / frames / inner * frames
                            + i % frames))
            .toList();
    // Some programs put the components along the fourth axis, and mark nothing.
    int parts = stated.isPresent() || warp ? planes.size() : channels;
    // ITK marks any voxel of several numbers as a vector, and those without a sign are colours.
    boolean signed = dataType.type().minimum() < 0 || header.get(Field.SCL_INTER) < 0;
    boolean offsets =
        convention.isPresent()
            && signed
            && parts == planes.size()
            && inner == 1
            && (parts == 3 || parts == 2 && shape.length(2) == 1);
    Channels kind =
        offsets ? Channels.DISPLACEMENT : channels == 1 ? dataType.channels() : Channels.MULTIPLE;
    boolean picture = (rank <= 2 || offsets && parts == 2) && liesInThePlane(grid);
    Image image =
        calibrated(
            Image.of(picture ? grid.withDimension(2) : grid, kind, offsets ? 1 : frames, planes));
    if (header.isAnalyze() && !offsets) {
      return image;
    }
    int intent = (int) header.get(Field.INTENT_CODE);
    if (offsets) {
      image = convention.get().offsets(image, file, context);
      return intent == Convention.DISPLACEMENT ? ComponentLayout.RAS_VECTOR.marked(image) : image;
    }
    if (intent == Convention.VECTOR && channels == 3 && inner == 1 && signed) {
      image = image.withMeaning(Meaning.VECTORS);
    }
    return KeptFields.read(
        ComponentLayout.read(image, intent, file, context.workers()), header, timeUnit());
  }

  private double timeUnit() {
    return switch ((int) header.get(Field.XYZT_UNITS) & 56) {
      case 16 -> 1e-3;
      case 24 -> 1e-6;
      default -> 1;
    };
  }

  /** A slice placed elsewhere in space stays a volume of one slice, so that it keeps its place. */
  private static boolean liesInThePlane(Grid grid) {
    AffineTransform place = grid.indexToPhysical();
    return place.linear(2, 0) == 0 && place.linear(2, 1) == 0 && place.offset()[2] == 0;
  }

  private Image calibrated(Image image) {
    double slope = header.get(Field.SCL_SLOPE);
    double intercept = header.get(Field.SCL_INTER);
    double seconds = header.get(Field.PIXDIM, 4) / Math.rint(1 / timeUnit());
    Image timed =
        Units.timed(image, header.isAnalyze() && seconds > 100 ? seconds / 1000 : seconds);
    boolean scaled = slope != 0 && Double.isFinite(slope) && dataType.isScalable();
    return scaled
        ? timed.withScaling(slope, Double.isFinite(slope + intercept) ? intercept : 0)
        : timed;
  }
}
