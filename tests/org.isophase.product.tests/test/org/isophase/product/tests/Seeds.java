package org.isophase.product.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Transform;
import org.isophase.io.Rasters;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;

/** Small files of every kind that we parse. */
final class Seeds {
  /** The folder in which tests/reference/seeds.py may have left more. */
  static final String WRITTEN_BY_OTHERS = "others";

  private static final Grid GRID = Installed.oblique(0.4, 5, 4, 3);

  private Seeds() {}

  /** Fills a folder. Each seed, with its data files, lies in a folder of its own. */
  static List<Path> write(Path folder) throws Exception {
    List<Path> seeds = new ArrayList<>();
    Function<String, Path> place =
        name -> {
          Path own = folder.resolve(Integer.toString(seeds.size()));
          own.toFile().mkdirs();
          seeds.add(own.resolve(name));
          return seeds.getLast();
        };
    images(place, folder);
    geometry(place);
    try (Stream<Path> all =
        Files.walk(Files.createDirectories(folder.resolve(WRITTEN_BY_OTHERS)))) {
      all.filter(file -> file.getFileName().toString().startsWith("seed."))
          .sorted()
          .forEach(seeds::add);
    }
    return seeds;
  }

  private static void images(Function<String, Path> place, Path folder) throws Exception {
    for (String ending :
        List.of(
            "nii", "nii.gz", "hdr", "nrrd", "nhdr", "mha", "mhd", "mgh", "mgz", "tif", "ome.tif",
            "btf")) {
      Scans.write(
          place.apply("a." + ending), Installed.random(GRID, PixelType.INT16, Channels.GREY, 1, 2));
    }
    Scans.write(
        place.apply("field.nii"),
        Installed.random(GRID, PixelType.FLOAT32, Channels.DISPLACEMENT, 3, 1));
    Image picture = Installed.random(Grid.of(9, 7), PixelType.UINT8, Channels.RGB, 3, 1);
    Scans.write(place.apply("a.png"), picture);
    ImageIO.write(Rasters.toPicture(picture), "jpeg", place.apply("a.jpg").toFile());
    for (String compression : List.of("LZW", "Deflate", "PackBits", "JPEG")) {
      tiff(picture, compression, place.apply("a.tif"));
    }
    Files.writeString(
        place.apply("text.nrrd"),
        "NRRD0004\n"
            + "type: float\n"
            + "dimension: 2\n"
            + "sizes: 2 3\n"
            + "spacings: 1 2\n"
            + "line skip: 1\n"
            + "encoding: text\n\n"
            + "x\n"
            + "1 2 3 4 5 nan\n");
    Files.writeString(
        place.apply("hex.nrrd"),
        "NRRD0004\n"
            + "type: short\n"
            + "dimension: 2\n"
            + "sizes: 2 1\n"
            + "endian: big\n"
            + "byte skip: 0\n"
            + "encoding: hex\n\n"
            + "00ff ff00\n");
    Path plain = new Dicom(1, 0, 0, 0).write(place.apply("a.dcm"));
    new Dicom(1, 1, 0, 2).write(plain.resolveSibling("b.dcm"));
    new Dicom(1, 0, 0, 0)
        .text(0x00280008, "IS", "1")
        .text(0x00080008, "CS", "ORIGINAL\\MOSAIC")
        .text(0x0019100a, "US", "\4\0")
        .write(place.apply("mosaic.dcm"));
    for (String encoder :
        List.of(
            "dcmconv +ti",
            "dcmconv +tb",
            "dcmconv +td",
            "dcmcrle",
            "dcmcjpeg +e1",
            "gdcmconv --j2k")) {
      if (Run.has(encoder.split(" ")[0])) {
        Run.program(folder, encoder + " " + plain + " " + place.apply("a.dcm"));
      }
    }
    for (String options :
        Run.has("dcmcjpls") ? List.of("+el", "+en", "+il", "+is") : List.<String>of()) {
      boolean colour = options.startsWith("+i");
      Path textured =
          new Dicom(1, 0, 0, 0)
              .textured(colour ? 3 : 1, colour ? 8 : 16)
              .write(folder.resolve("textured/a.dcm"));
      Run.program(folder, "dcmcjpls " + options + " " + textured + " " + place.apply("a.dcm"));
    }
  }

  private static void geometry(Function<String, Path> place) throws Exception {
    FormatContext context = Installed.CONTEXT.withGrids(Optional.of(GRID), Optional.of(GRID));
    for (String ending : List.of("tfm", "mat", "h5", "elastix.txt", "fsl", "lta", "ras")) {
      TransformFormat format =
          Installed.FORMATS.transformWriter(Path.of("t." + ending), Optional.empty());
      for (Transform transform :
          List.of(
              Trials.motion(GRID, 20, 3, 1),
              DisplacementField.sampled(new Wave(3, 1, 20), Grid.of(2, 2, 2), Workers.SERIAL))) {
        if (format.canWrite(transform)) {
          format.write(transform, place.apply("t." + ending), context);
        }
      }
    }
    Files.writeString(
        place.apply("chain.tfm"),
        "#Insight Transform File V1.0\n"
            + "Transform: CompositeTransform_double_2_2\n"
            + "Transform: Euler2DTransform_double_2_2\n"
            + "Parameters: 0.1 2 3\n"
            + "FixedParameters: 1 1\n"
            + "Transform: BSplineTransform_double_2_2\n"
            + "Parameters:"
            + " 0.5".repeat(32)
            + "\nFixedParameters: 4 4 -1 -1 2 2 1 0 0 1\n");
    PointTable points = PointTable.of(List.of(new double[] {1.5, -2, 3}, new double[] {0, 4, -7}));
    for (String ending : List.of("csv", "fcsv", "mrk.json", "pts")) {
      Installed.FORMATS
          .pointWriter(Path.of("p." + ending), Optional.empty())
          .write(points, place.apply("p." + ending), context);
    }
  }

  static Path tiff(Image image, String compression, Path file) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam how = writer.getDefaultWriteParam();
    how.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    how.setCompressionType(compression);
    try (var out = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(Rasters.toPicture(image), null, null), how);
    }
    return file;
  }
}
