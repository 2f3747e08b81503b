package org.isophase.product.tests;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.format.dicom.internal.DicomFormat;
import org.isophase.format.jpeg.internal.JpegFormat;
import org.isophase.format.metaimage.internal.MetaImageFormat;
import org.isophase.format.mgh.internal.MghFormat;
import org.isophase.format.nifti.internal.NiftiFormat;
import org.isophase.format.nrrd.internal.NrrdFormat;
import org.isophase.format.png.internal.PngFormat;
import org.isophase.format.points.internal.CsvFormat;
import org.isophase.format.points.internal.ElastixPointsFormat;
import org.isophase.format.points.internal.FcsvFormat;
import org.isophase.format.points.internal.MarkupsFormat;
import org.isophase.format.tiff.internal.TiffFormat;
import org.isophase.format.transform.internal.AntsFormat;
import org.isophase.format.transform.internal.ElastixFormat;
import org.isophase.format.transform.internal.FlirtFormat;
import org.isophase.format.transform.internal.Hdf5Format;
import org.isophase.format.transform.internal.ItkTextFormat;
import org.isophase.format.transform.internal.LtaFormat;
import org.isophase.format.transform.internal.RasFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.jobs.Formats;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The product's formats, for tests that read and write in their own process. */
final class Installed {
  static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL, _ -> {});
  static final Formats FORMATS =
      new Formats(
          List.of(
              new NiftiFormat(),
              new NrrdFormat(),
              new MetaImageFormat(),
              new MghFormat(),
              new TiffFormat(),
              new DicomFormat(),
              new JpegFormat(),
              new PngFormat()),
          List.of(
              new ItkTextFormat(),
              new AntsFormat(),
              new Hdf5Format(),
              new ElastixFormat(),
              new FlirtFormat(),
              new LtaFormat(),
              new RasFormat()),
          List.of(
              new CsvFormat(), new FcsvFormat(), new MarkupsFormat(), new ElastixPointsFormat()));

  private Installed() {}

  /** A grid that is turned about every axis, with unequal spacings. */
  static Grid oblique(double turn, int... lengths) {
    return new Grid(
        Shape.of(lengths),
        AffineTransform.scaling(1.1, 0.9, 1.4)
            .then(Rotations.of(0.6 * turn, -turn, 0.3 * turn))
            .taking(Grid.of(lengths).centre(), new double[] {20, 20, 20}));
  }

  /** An image of seeded bits that are finite in every type. */
  static Image random(Grid grid, PixelType type, Channels kind, int channels, int frames) {
    var random = new Random(1);
    List<Samples> planes =
        Stream.generate(() -> Samples.zeros(type, grid.shape().size()))
            .limit((long) channels * frames)
            .toList();
    for (Samples plane : planes) {
      random.nextBytes(plane.bytes());
      for (int i = 0; !type.isInteger() && i < plane.count(); i++) {
        plane.set(i, random.nextGaussian());
      }
    }
    return Image.of(grid, kind, frames, planes);
  }
}
