package org.isophase.format.nifti.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Shape;

/** Reads one image, and checks every claim of its header before acting on it. */
final class NiftiReader {
  private static final String AGAIN = "copy or convert the scan again";

  /** ITK's intent for offsets in LPS. */
  static final int VECTOR = 1007;

  /** The standard's intent for offsets, which are in RAS. */
  private static final int DISPLACEMENT = 1006;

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
    context.checkSize(
        file,
        lengths[0] * lengths[1] * lengths[2] * dataType.interleaved(),
        lengths[3] * higher,
        dataType.type());
    shape = Shape.of((int) lengths[0], (int) lengths[1], (int) lengths[2]);
    frames = (int) lengths[3];
    channels = (int) higher;
  }

  static Image read(FilePair files, FormatContext context) throws InputException, IOException {
    Path current = files.header();
    try (InputStream in = open(current)) {
      Header header = Header.read(in, current);
      NiftiReader reader = new NiftiReader(header, current, context);
      if (header.isSingle()) {
        return reader.image(in, current, header.version().size(), header.version().firstVoxelAt());
      }
      if (files.isSingle()) {
        throw new InputException(
            current, "it is the header of a pair", "name it .hdr, next to its .img file");
      }
      current = files.data();
      try (InputStream data = open(current)) {
        return reader.image(data, current, 0, 0);
      }
    } catch (EOFException _) {
      throw new InputException(current, "the file is cut off", AGAIN);
    } catch (ZipException e) {
      throw new InputException(
          current, "the compressed data is damaged (" + e.getMessage() + ")", AGAIN);
    }
  }

  private static InputStream open(Path file) throws InputException, IOException {
    if (!Files.exists(file)) {
      throw new InputException(
          file, "this half of a NIfTI pair is missing", "keep the .hdr and .img files together");
    }
    return Gzip.decoded(Files.newInputStream(file));
  }

  private Image image(InputStream in, Path data, int position, int leastOffset)
      throws InputException, IOException {
    Grid grid = Geometry.read(header, shape, file, context);
    double offset = Math.max(leastOffset, header.get(Field.VOX_OFFSET));
    double needed = offset + (double) shape.size() * dataType.voxelBytes() * frames * channels;
    boolean compressed = in instanceof GZIPInputStream;
    if (!(needed <= (double) Files.size(data) * (compressed ? Gzip.GREATEST_RATIO : 1))) {
      throw new InputException(
          data,
          String.format(
              Locale.ROOT,
              "the file is cut off: its header calls for %.0f bytes, and it has %d%s",
              needed,
              Files.size(data),
              compressed ? " compressed" : ""),
          AGAIN);
    }
    in.skipNBytes((long) offset - position);
    List<Samples> planes = planes(in);
    if (compressed) {
      // Only the end of the stream has the checksum.
      in.skip(1 << 20);
    }
    int intent = (int) header.get(Field.INTENT_CODE);
    boolean offsets =
        (intent == VECTOR || intent == DISPLACEMENT)
            && frames == 1
            && dataType.interleaved() == 1
            && (channels == 3 || channels == 2 && shape.length(2) == 1);
    Channels kind =
        offsets ? Channels.DISPLACEMENT : channels == 1 ? dataType.channels() : Channels.MULTIPLE;
    boolean picture = (rank <= 2 || offsets && channels == 2) && liesInThePlane(grid);
    Image image =
        calibrated(Image.of(picture ? grid.withDimension(2) : grid, kind, frames, planes));
    return offsets && intent == DISPLACEMENT && channels == 3 ? inLps(image) : image;
  }

  private Image inLps(Image offsets) {
    List<Samples> planes = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      int sign = axis < 2 ? -1 : 1;
      planes.add(
          Samples.of(
              PixelType.FLOAT32,
              offsets
                  .plane(axis, 0)
                  .toFloats(sign * offsets.slope(), sign * offsets.intercept(), context.workers()),
              context.workers()));
    }
    return Image.of(offsets.grid(), Channels.DISPLACEMENT, 1, planes);
  }

  /** A slice placed elsewhere in space stays a volume of one slice, so that it keeps its place. */
  private static boolean liesInThePlane(Grid grid) {
    AffineTransform place = grid.indexToPhysical();
    return place.linear(2, 0) == 0 && place.linear(2, 1) == 0 && place.offset()[2] == 0;
  }

  private List<Samples> planes(InputStream in) throws IOException {
    Samples[] planes = new Samples[channels * dataType.interleaved() * frames];
    for (int volume = 0; volume < channels * frames; volume++) {
      byte[] bytes = new byte[shape.size() * dataType.voxelBytes()];
      if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
        throw new EOFException();
      }
      if (header.isBigEndian()) {
        Interleaving.reverseEach(bytes, dataType.type().bytes());
      }
      for (int part = 0; part < dataType.interleaved(); part++) {
        int channel = volume / frames * dataType.interleaved() + part;
        planes[channel * frames + volume % frames] =
            new Samples(dataType.type(), Interleaving.part(bytes, part, dataType));
      }
    }
    return List.of(planes);
  }

  private Image calibrated(Image image) {
    double slope = header.get(Field.SCL_SLOPE);
    double intercept = header.get(Field.SCL_INTER);
    double seconds =
        header.get(Field.PIXDIM, 4)
            / switch ((int) header.get(Field.XYZT_UNITS) & 56) {
              case 16 -> 1e3;
              case 24 -> 1e6;
              default -> 1;
            };
    Image timed = seconds > 0 && Double.isFinite(seconds) ? image.withFrameSeconds(seconds) : image;
    boolean scaled = slope != 0 && Double.isFinite(slope) && dataType.isScalable();
    return scaled
        ? timed.withScaling(slope, Double.isFinite(slope + intercept) ? intercept : 0)
        : timed;
  }
}
