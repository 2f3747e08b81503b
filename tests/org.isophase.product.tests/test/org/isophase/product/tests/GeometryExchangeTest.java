package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other programs write what we move, and read what we write. */
class GeometryExchangeTest {
  private static final AffineTransform MIRRORING =
      AffineTransform.of(new double[] {-1.5, 0.2, 0, 0, 1, 0.3, 0, 0, 2}, new double[] {5, -7, 3});

  @TempDir Path folder;

  private static Geometry moved(Path file) throws IOException, InputException {
    var mapping =
        new PointMapping(
            file,
            MIRRORING,
            MIRRORING.inverse(),
            Optional.empty(),
            Optional.empty(),
            Optional.of(AffineTransform.identity(3)),
            Workers.SERIAL);
    return Installed.FORMATS
        .geometryReader(file)
        .orElseThrow()
        .read(file, Installed.CONTEXT)
        .moved(mapping);
  }

  private static void write(Geometry geometry, Path file) throws IOException, InputException {
    Installed.FORMATS
        .geometryWriter(file, Optional.empty(), geometry)
        .write(geometry, file, Installed.CONTEXT);
  }

  @Test
  void vtkNibabelAndMrtrixFindMirroredSurfacesAndStreamlines() throws Exception {
    Run.needsPython("vtkmodules");
    Run.needs("tckinfo");
    Path made = Files.createDirectory(folder.resolve("made"));
    Path moved = Files.createDirectory(folder.resolve("moved"));
    Run.python("tests/reference/geometry.py", "make", made.toString());
    for (String name : Scans.names(made)) {
      write(moved(made.resolve(name)), moved.resolve(name));
    }
    for (String ending : List.of("stl", "ply", "obj", "gii")) {
      write(moved(made.resolve("strips.vtk")), moved.resolve("converted." + ending));
    }
    assertEquals(
        14,
        Run.python("tests/reference/geometry.py", "check", moved.toString()).out().lines().count());
    assertTrue(
        Run.program(moved, "tckinfo -count lines.tck").out().contains("actual count in file: 2"));
  }

  @Test
  void niftyRegAndWeAgreeOnItsSplinesAndOurFields() throws Exception {
    Run.needs("reg_f3d", "reg_resample");
    Grid grid = Installed.oblique(0.3, 32, 36, 28);
    Phantom head = Phantom.head(3, 32, 1);
    Scans.write(folder.resolve("fixed.nii"), head.seenThrough(new Wave(3, 0.7, 32)).on(grid));
    Scans.write(folder.resolve("moving.nii"), head.on(Installed.oblique(-0.2, 40, 44, 40)));
    Run.program(
        folder,
        "reg_f3d -ref fixed.nii -flo moving.nii -cpp cpp.nii -res r.nii -ln 1 -maxit 15 -omp 1");
    String resample = "reg_resample -ref fixed.nii -flo moving.nii -inter 1 -omp 1 -trans ";
    Run.program(folder, resample + "cpp.nii -res theirs.nii");
    Run.of(folder, "convert cpp.nii ours.nii --to niftyreg --fixed fixed.nii").succeeds();
    Run.program(folder, resample + "ours.nii -res again.nii");
    float[] theirs = Scans.values(folder.resolve("theirs.nii")).values();
    assertTrue(Intensities.of(theirs).high() > 0.5);
    assertArrayEquals(theirs, Scans.values(folder.resolve("again.nii")).values(), 2e-3f);
  }

  @Test
  void shapelyMrtrixAndFslsDefinitionAgreeWithOurOutlinesMatricesAndWarps() throws Exception {
    Run.needsPython("nibabel", "shapely");
    Run.needs("mrtransform");
    Run.python("tests/reference/handover.py", Run.HOME + "/bin/isophase", folder.toString())
        .succeeds();
  }
}
