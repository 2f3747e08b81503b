package org.isophase.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.Position;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.osgi.annotation.versioning.ProviderType;

/** The installed formats. A file goes to the one that knows its content, or else its name. */
@ProviderType
public interface Formats {
  /** What a file holds. A displacement field counts as an image. */
  enum Kind {
    IMAGE,
    TRANSFORM,
    POINTS,
    /** Outlines, surfaces or streamlines. */
    GEOMETRY
  }

  /** What a file holds, by its content or else its name; an image if neither tells. */
  Kind kindOf(Path file) throws InputException;

  /** Every file that an input consists of. */
  List<Path> parts(Path input) throws InputException;

  /** The same for several, of which some may be missing or go unread. */
  List<Path> knownParts(List<Path> inputs);

  /**
   * Whether a folder is one image and holds nothing else, so that it may be replaced like a file.
   */
  boolean holdsOnlyAnImage(Path folder);

  /** Reads an image from a file, or from a folder that a format knows. */
  ImageFile readImage(Path file, FormatContext context) throws InputException;

  /** Opens an image to be read in blocks. If its format cannot do that, it is read whole now. */
  LazyImage openImage(Path file, FormatContext context) throws InputException;

  /** The images that a file holds, of which {@link FormatContext#atPosition} chooses one. */
  List<Position> positions(Path file, FormatContext context) throws InputException;

  /**
   * Finds a series: one file, a folder that a format knows, or a folder with a file for each frame.
   */
  Series findSeries(Path path) throws InputException;

  /**
   * Opens an image if it can be read in blocks and {@linkplain Overview#isNeeded needs to be}.
   *
   * @param registering whether it is to be registered, which takes more memory than resampling
   */
  Optional<LazyImage> openLarge(Path file, boolean registering, FormatContext context)
      throws InputException;

  /** Reads an image that is to be registered; of a large one, the overview of its first frame. */
  ImageFile readOverview(Path file, FormatContext context) throws InputException;

  /** Reads a list of points. Voxel indices are those of the context's fixed grid. */
  PointTable readPoints(Path file, FormatContext context) throws InputException;

  /**
   * The format that reads a file as points or other geometry. A structure set has one, although it
   * is an image of labels too.
   */
  Optional<GeometryFormat> geometryReader(Path file) throws InputException;

  /** The format with an id, or else the one that the name of an output asks for. */
  GeometryFormat geometryWriter(Path file, Optional<String> id, Geometry geometry)
      throws InputException;

  /** Reads a transform, which may be an image of offsets. */
  Transform readTransform(Path file, FormatContext context) throws InputException;

  /** Reads a transform, in the format with an id if one is given. */
  Transform readTransform(Path file, Optional<String> id, FormatContext context)
      throws InputException;

  /** Reads a file that may list several separate transforms. */
  List<Transform> readTransforms(Path file, FormatContext context) throws InputException;

  /** The fixed image's grid, if a transform's file records it. */
  Optional<Grid> fixedGrid(Path file, FormatContext context) throws InputException;

  /** Whether an id, or else an output's name, asks for a format of a kind. */
  boolean writes(Kind kind, Path file, Optional<String> id);

  /** The format with an id, or else the one that the name of an output asks for. */
  ImageFormat imageWriter(Path file, Optional<String> id) throws InputException;

  /** The same, with a refusal if that format would lose something of an image. */
  ImageFormat imageWriter(Path file, Optional<String> id, Image image) throws InputException;

  /** The format with an id, or else the one that the name of an output asks for. */
  TransformFormat transformWriter(Path file, Optional<String> id) throws InputException;

  /** The format with an id, or else the one that the name of an output asks for. */
  PointFormat pointWriter(Path file, Optional<String> id) throws InputException;

  /**
   * The ending for an image made from an input: its own format's if that can hold it, else PNG's or
   * TIFF's for plain pictures, else NIfTI's.
   */
  String extensionFor(Image image, ImageFormat inputFormat);

  /** Every ending that {@link #extensionFor} can give. */
  List<String> resultExtensions();
}
