package org.isophase.framework.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Alignment;
import org.isophase.engine.Engine;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.results.job.Job;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

/** Uses the bundles as a third party does: through the service registry of a running Equinox. */
class ServiceRegistryTest {
  @Test
  void hosvdIsFoundAndRegistersAPair() throws Exception {
    double[] shift = {3.3, -2.6, 1.5};
    var request =
        Trials.request(
            Phantom.head(3, 48, 1),
            Grid.of(48, 48, 48),
            AffineTransform.translation(shift),
            0.01,
            Model.TRANSLATION);
    assertArrayEquals(
        shift, Services.method("hosvd").register(request, Monitor.NONE).affine().offset(), 0.02);
  }

  @Test
  void formatsAreServices() throws Exception {
    assertEquals(
        List.of(
            "DICOM",
            "JPEG",
            "MGH",
            "MetaImage",
            "NIfTI",
            "NRRD",
            "OME-Zarr",
            "OME-Zarr 0.5",
            "PNG",
            "TIFF"),
        Services.of(ImageFormat.class).stream().map(ImageFormat::name).sorted().toList());
    assertTrue(
        Services.of(TransformFormat.class).stream()
            .anyMatch(format -> format.extensions().contains(".tfm")));
  }

  @Test
  void libraryInsideAFormatLoadsInItsBundle() throws Exception {
    TransformFormat hdf5 =
        Services.of(TransformFormat.class).stream()
            .filter(format -> format.ids().contains("hdf5"))
            .findFirst()
            .orElseThrow();
    FormatContext context = new FormatContext(Workers.SERIAL, _ -> {});
    Path file = Files.createTempFile("transform", ".h5");
    try {
      hdf5.write(AffineTransform.translation(1, 2, 3), file, context);
      assertEquals(AffineTransform.translation(1, 2, 3), hdf5.read(file, context));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void insidesOfAMethodAreHidden() throws Exception {
    String name = Services.method("hosvd").getClass().getName();
    assertThrows(ClassNotFoundException.class, () -> Class.forName(name));
  }

  @Test
  void engineFindsAHalfTurnAndJudgesIt() throws Exception {
    Grid grid = Grid.of(48, 48, 48);
    AffineTransform truth = Trials.motion(grid, 170, 4, 1);
    var pair = Trials.request(Phantom.head(3, 48, 1), grid, truth, 0.01, Model.RIGID);
    Task task =
        Task.of(
            Image.of(pair.fixed().image(), PixelType.FLOAT32, Workers.SERIAL),
            Image.of(pair.moving().image(), PixelType.FLOAT32, Workers.SERIAL));
    Alignment found = Services.of(Engine.class).getFirst().register(task);
    assertEquals(0, Trials.error(truth, found.fixedToMoving(), grid), 0.1);
    assertTrue(found.verdict().isAligned());
  }

  @Test
  void jobsAreServices() {
    assertTrue(
        Services.of(Job.class).stream()
            .map(job -> job.description().id())
            .toList()
            .containsAll(List.of("register", "apply", "stabilize", "fuse", "batch")));
  }
}
