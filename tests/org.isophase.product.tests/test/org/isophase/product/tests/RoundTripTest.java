package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.format.transform.internal.Hdf5Format;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written comes back, at once and frame by frame, under any name. */
class RoundTripTest {
  private static final List<String> IMAGES =
      List.of(
          ".nii",
          ".nii.gz",
          ".hdr",
          ".nrrd",
          ".nhdr",
          ".mha",
          ".mhd",
          ".mgh",
          ".mgz",
          ".tif",
          ".ome.tif",
          ".btf");

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> imagesKeepGeometryTypeAndValues() {
    Grid grid = Installed.oblique(0.4, 5, 4, 3);
    List<Image> images =
        new ArrayList<>(
            Stream.of(PixelType.values())
                .map(type -> Installed.random(grid, type, Channels.GREY, 1, 1))
                .toList());
    images.add(Installed.random(grid, PixelType.INT16, Channels.GREY, 1, 3).withFrameSeconds(2.5));
    images.add(
        Installed.random(grid, PixelType.UINT16, Channels.MULTIPLE, 2, 3).withFrameSeconds(0.5));
    images.add(Installed.random(grid, PixelType.UINT8, Channels.RGB, 3, 2));
    images.add(Installed.random(grid, PixelType.FLOAT32, Channels.COMPLEX, 2, 1));
    images.add(Installed.random(grid, PixelType.FLOAT32, Channels.DISPLACEMENT, 3, 1));
    images.add(
        Installed.random(
            new Grid(Shape.of(6, 5), AffineTransform.scaling(2e-4, 3e-4)),
            PixelType.UINT8,
            Channels.GREY,
            1,
            4));
    return IMAGES.stream()
        .map(
            ending ->
                dynamicTest(
                    ending,
                    () -> {
                      for (Image image : images) {
                        Path file = folder.resolve("a b" + ending.toUpperCase(Locale.ROOT));
                        ImageFormat format = Installed.FORMATS.imageWriter(file, Optional.empty());
                        // OME has no whole numbers of 64 bits.
                        boolean tooWide =
                            ending.equals(".ome.tif")
                                && image.type().isInteger()
                                && image.type().bytes() == 8;
                        if (format.whyNotWritable(image).isEmpty() && !tooWide) {
                          format.write(image, file, Installed.CONTEXT);
                          same(
                              image,
                              Scans.read(
                                  format.parts(file).size() > 1
                                      ? file
                                      : Files.copy(
                                          file,
                                          folder.resolve("nameless"),
                                          StandardCopyOption.REPLACE_EXISTING)));
                          try (FrameSource frames = format.open(file, Installed.CONTEXT)) {
                            if (image.frames() > 1) {
                              frames.frame(1);
                              same(image, frames.whole());
                            }
                          }
                        }
                      }
                    }));
  }

  private static void same(Image expected, Image found) {
    String what = expected.type() + " " + expected.channels() + " " + expected.frames();
    assertTrue(
        expected.grid().withDimension(3).coincidesWith(found.grid().withDimension(3)),
        what + found.grid());
    assertEquals(what, found.type() + " " + found.channels() + " " + found.frames());
    assertEquals(expected.frameSeconds(), found.frameSeconds(), 1e-6, what);
    for (int i = 0; i < expected.planes().size(); i++) {
      assertArrayEquals(expected.planes().get(i).bytes(), found.planes().get(i).bytes(), what);
    }
  }

  @Test
  void otherProgramsReadWhatWeWrite() throws Exception {
    assumeTrue(Run.has("plastimatch"), "plastimatch is missing");
    Image image =
        Installed.random(Installed.oblique(0.4, 5, 4, 3), PixelType.INT16, Channels.GREY, 1, 1);
    for (String name : List.of("a.nrrd", "b.nhdr", "c.mha", "d.mhd", "e.mgz")) {
      Scans.write(folder.resolve(name), image);
      if (name.endsWith("z")) {
        Run.python(
            "-c",
            "import nibabel as n,sys; i=n.load(sys.argv[1]);"
                + " n.save(n.Nifti1Image(i.dataobj[:].astype('i2'),i.affine),sys.argv[2])",
            folder.resolve(name).toString(),
            folder.resolve("back.nii").toString());
      } else {
        Run.program(folder, "plastimatch convert --input " + name + " --output-img back.nii");
      }
      same(image, Scans.read(folder.resolve("back.nii")));
    }
    Image stack = Installed.random(Grid.of(6, 5, 4), PixelType.UINT16, Channels.MULTIPLE, 3, 2);
    for (String name : List.of("a.tif", "b.ome.tif", "c.btf")) {
      Scans.write(folder.resolve(name), stack);
      assertEquals(
          "TZCYX " + (int) stack.plane(2, 1).get(stack.grid().shape().offset(4, 3, 1)),
          Run.python(
                  "-c",
                  "import tifffile,sys; s=tifffile.TiffFile(sys.argv[1]).series[0]; print(s.axes,"
                      + " s.asarray()[1,1,2,3,4])",
                  folder.resolve(name).toString())
              .out()
              .strip());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LZW", "Deflate", "PackBits"})
  void compressedTiffOfTheJdkIsRead(String compression) throws Exception {
    Image image = Installed.random(Grid.of(70, 45), PixelType.UINT8, Channels.RGB, 3, 1);
    same(image, Scans.read(Seeds.tiff(image, compression, folder.resolve("a.tif"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"itk", "ants", "hdf5", "elastix", "fsl", "lta", "ras"})
  void transformsComeBack(String id) throws Exception {
    Grid fixed = Installed.oblique(0.4, 9, 8, 7);
    FormatContext context =
        Installed.CONTEXT.withGrids(
            Optional.of(fixed), Optional.of(Installed.oblique(-1, 5, 6, 7)));
    AffineTransform affine =
        AffineTransform.scaling(1.1, 0.9, 1).then(Trials.motion(fixed, 70, 9, 1));
    TransformFormat format = Installed.FORMATS.transformWriter(Path.of("x"), Optional.of(id));
    Path file = folder.resolve("t" + format.extensions().getFirst());
    for (Transform transform :
        List.of(
            affine,
            DisplacementField.sampled(
                Transform.chain(List.of(new Wave(3, 1, 20), affine)), fixed, Workers.SERIAL))) {
      if (format.canWrite(transform)) {
        format.write(transform, file, context);
        assertEquals(
            0,
            Trials.fieldError(transform, Installed.FORMATS.readTransform(file, context), fixed),
            transform == affine ? 1e-9 : 2e-3);
      }
    }
  }

  @Test
  void h5pyReadsOurHdf5() throws Exception {
    new Hdf5Format()
        .write(AffineTransform.translation(4, 5, 6), folder.resolve("t.h5"), Installed.CONTEXT);
    assertEquals(
        "AffineTransform_double_3_3 5.0",
        Run.python(
                "-c",
                "import h5py,sys; g=h5py.File(sys.argv[1])['TransformGroup/0'];"
                    + " print(g['TransformType'].asstr()[0], g['TransformParameters'][10])",
                folder.resolve("t.h5").toString())
            .out()
            .strip());
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.csv", "p.tsv", "p.fcsv", "p.mrk.json", "p.pts"})
  void pointsComeBack(String name) throws Exception {
    PointTable points =
        PointTable.of(List.of(new double[] {1.5, -2, 300}, new double[] {0, 1e-4, -7}))
            .withColumns(List.of("label"), List.of(List.of("a, \"b\""), List.of("肺")));
    Installed.FORMATS
        .pointWriter(Path.of(name), Optional.empty())
        .write(points, folder.resolve(name), Installed.CONTEXT);
    PointTable back = Installed.FORMATS.readPoints(folder.resolve(name), Installed.CONTEXT);
    for (int i = 0; i < 2; i++) {
      assertArrayEquals(points.point(i), back.point(i), 1e-12);
      assertEquals(name.endsWith("pts") ? List.of() : points.cells(i), back.cells(i));
    }
  }
}
