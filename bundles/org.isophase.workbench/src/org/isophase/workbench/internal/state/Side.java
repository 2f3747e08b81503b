package org.isophase.workbench.internal.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Series;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Viewport;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.isophase.workbench.internal.project.Project;

/**
 * An open image, and how it is shown.
 *
 * @param paged whether it was read as a series, so that pages or files count as frames
 * @param tiles of an image beyond memory, whose file then holds only an overview
 */
public record Side(
    ImageFile file, String fingerprint, Layer layer, boolean paged, Optional<TileImages> tiles) {
  /** With more voxels than 512³, an image is scrolled from its levels whatever the memory. */
  private static final double MOST_VOXELS = 1 << 27;

  /** Reads an image as a registration does. */
  public static Side read(Path path, JobContext session) throws InputException {
    return read(path, Optional.empty(), session);
  }

  /** The same at one of a file's stage positions. */
  public static Side read(Path path, Optional<Integer> position, JobContext session)
      throws InputException {
    Optional<Side> large = readLarge(path, position, session);
    return large.isPresent()
        ? large.get()
        : of(session.read(path.toAbsolutePath(), position), false, Optional.empty(), session);
  }

  /** Reads a file or a folder as a series. */
  public static Side readSeries(Path path, Optional<Integer> position, JobContext session)
      throws InputException {
    Optional<Side> large = readLarge(path, position, session);
    if (large.isPresent()) {
      return large.get();
    }
    Series series = session.formats().findSeries(path);
    try (FrameSource frames = series.open(session.formatContext(position))) {
      Image layout = frames.layout();
      session
          .formatContext()
          .checkSize(path, layout.grid().shape().size(), layout.planes().size(), layout.type());
      return of(
          new ImageFile(path.toAbsolutePath(), series.format(), frames.whole()),
          true,
          Optional.empty(),
          session);
    } catch (IOException e) {
      throw InputException.reading(path, e);
    }
  }

  /** Reads an image to look at by itself. A stack without a voxel size plays as a series. */
  public static Side readAlone(Path path, JobContext session) throws InputException {
    Side side = read(path, session);
    Image image = side.file.image();
    if (side.tiles.isPresent()
        || image.isPhysical()
        || image.frames() > 1
        || image.grid().dimension() == 2) {
      return side;
    }
    Side series =
        readSeries(
            path, Optional.empty(), session.withMonitor(session.monitor().withWarnings(_ -> {})));
    return series.frames() > 1 ? series : side;
  }

  /** The file's name. */
  public String name() {
    return String.valueOf(file.path().getFileName());
  }

  /** The image's grid in three dimensions. */
  public Grid grid() {
    return layer.image().grid();
  }

  /** A grid with the spacing and the indices of the image at full resolution. */
  public Grid fineGrid() {
    return tiles.map(TileImages::firstVoxel).orElseGet(this::grid);
  }

  /** The file as a run takes it, which is the first frame of a series beyond memory. */
  ImageFile toRegister() {
    return tiles.isEmpty()
        ? file
        : new ImageFile(file.path(), file.format(), file.image().frame(0), file.full());
  }

  /** The tiles of an image beyond memory that a view can have now, unless the overview will do. */
  public Optional<Layer> sharpened(
      Layer coarse, Viewport view, Transform viewToImage, int frame, Workers workers) {
    return tiles
        .flatMap(large -> large.under(view, viewToImage, frame, workers))
        .map(block -> coarse.showing(block, 0, workers));
  }

  /** This image, shown as a project remembers it. */
  public Side shownAs(Project.Source source) {
    ColourMap map =
        Stream.of(ColourMap.values())
            .filter(known -> known.name().equalsIgnoreCase(source.colourMap()))
            .findFirst()
            .orElse(ColourMap.GREY);
    return with(layer.ranging(source.black(), source.white()).coloured(map));
  }

  int frames() {
    return file.image().frames();
  }

  /** This image at a frame; a shorter series stays on its last. */
  Side at(int frame, Workers workers) {
    return frames() == 1 ? this : showing(Math.min(frame, frames() - 1), workers);
  }

  Side showing(int frame, Workers workers) {
    return with(layer.showing(file.image(), frame, workers));
  }

  /** This image, shown in another way. */
  Side with(Layer other) {
    return new Side(file, fingerprint, other, paged, tiles);
  }

  Project.Source source() {
    return new Project.Source(
        file.path(),
        fingerprint,
        layer.colourMap().name().toLowerCase(Locale.ROOT),
        layer.black(),
        layer.white());
  }

  private static Optional<Side> readLarge(Path path, Optional<Integer> position, JobContext session)
      throws InputException {
    try {
      Series found = session.formats().findSeries(path);
      Optional<LazyImage> lazy =
          found.files().size() == 1
              ? found.format().openBlocks(path, session.formatContext(position))
              : Optional.empty();
      if (lazy.filter(Side::isLarge).isEmpty()) {
        return Optional.empty();
      }
      TileImages tiles = new TileImages(lazy.get(), session.workers());
      return Optional.of(
          of(
              new ImageFile(path.toAbsolutePath(), found.format(), tiles.overview(), lazy),
              false,
              Optional.of(tiles),
              session));
    } catch (IOException e) {
      throw InputException.reading(path, e);
    }
  }

  /** There must be room for two images, and for registering them. */
  private static boolean isLarge(LazyImage image) {
    double voxels = image.grid().region().voxels();
    double bytes =
        image.kind().planes().stream().mapToInt(plane -> plane.bytes().length).sum()
            + Plan.BYTES_PER_VOXEL;
    return voxels > MOST_VOXELS || voxels * bytes > Runtime.getRuntime().maxMemory() / 4.0;
  }

  private static Side of(
      ImageFile file, boolean paged, Optional<TileImages> tiles, JobContext session) {
    return new Side(
        file,
        Project.fingerprint(file.image()),
        Microscopy.layer(file.image(), session.workers()),
        paged,
        tiles);
  }
}
