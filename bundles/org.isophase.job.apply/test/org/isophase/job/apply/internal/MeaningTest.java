package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.image.metadata.ReferenceSpace;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What values mean decides how they move, from file to file. */
class MeaningTest {
  /** Its axes point right, forward and up, about the origin. */
  private static final Grid GRID =
      new Grid(
          Shape.of(9, 9, 9),
          AffineTransform.scaling(-2, -2, 2).then(AffineTransform.translation(8, 8, -8)));

  private static final int MIDDLE = 364;

  /** What lay along z comes to lie along (0, 0.6, 0.8) in LPS. */
  private static final AffineTransform TURN =
      AffineTransform.of(new double[] {1, 0, 0, 0, 0.8, -0.6, 0, 0.6, 0.8}, new double[3]);

  private final JobRunner here;

  MeaningTest(@TempDir Path folder) throws InputException {
    here = new JobRunner(folder);
    here.put("t.tfm", TURN);
    here.put("oblique.tfm", Rotations.of(0.1, 0.2, 0.3));
  }

  private static double[] middle(Image image) {
    return image.planes().stream().mapToDouble(plane -> plane.get(MIDDLE)).toArray();
  }

  private static Image constant(Channels channels, int frames, double... values) {
    return JobRunner.image(
        GRID,
        PixelType.FLOAT32,
        channels,
        frames,
        Arrays.stream(values)
            .<IntToDoubleFunction>mapToObj(value -> _ -> value)
            .toArray(IntToDoubleFunction[]::new));
  }

  private double distinct(String name) throws InputException {
    Samples plane = here.image(name).plane(0, 0);
    return IntStream.range(0, plane.count())
        .mapToDouble(plane::get)
        .filter(v -> v != 0)
        .distinct()
        .count();
  }

  @Test
  void labelsAreToldByHeaderNameOrValues() throws InputException {
    Image speckled =
        JobRunner.image(GRID, PixelType.INT16, Channels.GREY, 1, i -> 10 + 30 * (i % 3));
    here.put("a.nii", speckled.withMeaning(Meaning.LABELS));
    here.put("sub-1_dseg.nii", speckled);
    here.put(
        "blocks.nii",
        JobRunner.image(GRID, PixelType.FLOAT32, Channels.GREY, 1, i -> 10 + 30 * (i / 3 % 3)));
    here.put("scan.nii", speckled);
    for (String name : List.of("a.nii", "sub-1_dseg.nii", "blocks.nii", "scan.nii")) {
      here.run("apply oblique.tfm " + name + " --output b.nii");
      assertEquals(!name.equals("scan.nii"), distinct("b.nii") == 3, name);
      assertEquals(name.equals("a.nii"), here.image("b.nii").meaning() == Meaning.LABELS, name);
    }
    here.run("apply oblique.tfm blocks.nii --output b.nii --interpolation linear");
    assertTrue(distinct("b.nii") > 3);
  }

  @Test
  void slabsAndColouredMasksAreLabelsToo() throws InputException {
    here.put(
        "a.nii",
        JobRunner.image(GRID, PixelType.UINT8, Channels.GREY, 1, i -> 10 + 30 * (i / 243)));
    here.put(
        "c.nii",
        JobRunner.image(
            GRID, PixelType.UINT8, Channels.RGB, 1, i -> 10 + 30 * (i / 3 % 3), _ -> 0, _ -> 255));
    for (String name : List.of("a.nii", "c.nii")) {
      here.run("apply oblique.tfm " + name + " --output b.nii");
      assertEquals(3, distinct("b.nii"), name);
    }
  }

  @Test
  void itksColoursAreNoVectors() throws InputException {
    Image colours =
        JobRunner.image(GRID, PixelType.UINT8, Channels.MULTIPLE, 1, _ -> 0, _ -> 0, _ -> 200);
    here.put("c.nii", colours.withField("nifti.intent_code", "1007"));
    here.run("apply t.tfm c.nii --output b.nii");
    assertArrayEquals(new double[] {0, 0, 200}, middle(here.image("b.nii")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nii", "nrrd"})
  void tensorsAndVectorsTurn(String ending) throws InputException {
    here.put(
        "d." + ending,
        constant(Channels.MULTIPLE, 1, 1, 0, 1, 0, 0, 6).withMeaning(Meaning.TENSORS));
    here.run("apply t.tfm d." + ending + " --output e." + ending);
    // 1 + 5·u·uᵀ
    assertArrayEquals(
        new double[] {1, 0, 2.8, 0, 2.4, 4.2}, middle(here.image("e." + ending)), 1e-5);
    here.put("v." + ending, constant(Channels.DISPLACEMENT, 1, 0, 0, 2));
    here.run("apply t.tfm v." + ending + " --output w." + ending);
    assertArrayEquals(new double[] {0, 1.2, 1.6}, middle(here.image("w." + ending)), 1e-5);
  }

  @Test
  void fslsTensorComesBackAsSixVolumesInItsOwnOrder() throws InputException {
    here.put("dti_tensor.nii", constant(Channels.GREY, 6, 1, 0, 0, 1, 0, 6));
    here.run("apply t.tfm dti_tensor.nii --output six.nii");
    // The second axis points forward, against LPS.
    assertArrayEquals(new double[] {1, 0, 0, 2.8, -2.4, 4.2}, middle(here.image("six.nii")), 1e-5);
  }

  @Test
  void fibresFollowAShearThatIsGivenAsAField() throws InputException {
    var shear = AffineTransform.of(new double[] {1, 0, 0, 0, 1, -0.75, 0, 0, 1}, new double[3]);
    here.put("w.nii", DisplacementField.zero(GRID, shear));
    here.put(
        "d.nii", constant(Channels.MULTIPLE, 1, 1, 0, 1, 0, 0, 6).withMeaning(Meaning.TENSORS));
    here.run("apply w.nii d.nii --output e.nii");
    assertArrayEquals(new double[] {1, 0, 2.8, 0, 2.4, 4.2}, middle(here.image("e.nii")), 1e-3);
  }

  @Test
  void gradientsTurnBesideTheFileAndInNrrd() throws Exception {
    here.put("dwi.nii", constant(Channels.GREY, 4, 0.5, 1.5, 2.5, 3.5));
    here.put("dwi.bvec", "0 1 0 0\n0 0 1 0\n0 0 0 1\n");
    here.put("dwi.bval", "0 1000 1000 250\n");
    here.run("apply t.tfm dwi.nii --output out.nii");
    assertEquals("0 1 0 0\n0 0 0.8 -0.6\n0 0 0.6 0.8\n", here.text("out.bvec"));
    here.run("convert dwi.nii dwi.nrrd");
    here.run("apply t.tfm dwi.nrrd --output second.nii");
    assertEquals(here.text("out.bvec"), here.text("second.bvec"));
    assertEquals("0 1000 1000 250\n", here.text("second.bval"));
  }

  @Test
  void aMuchCoarserGridKeepsTheLightOfASpot() throws InputException {
    var fine = Grid.of(40, 40, 40);
    here.put(
        "spot.nii",
        JobRunner.image(
            fine, PixelType.FLOAT32, Channels.GREY, 1, i -> i == 21 * 1641 ? 125.5 : 0));
    here.put(
        "coarse.nii",
        JobRunner.image(
            fine.withSpacing(5, 5, 5).in(ReferenceSpace.MNI),
            PixelType.UINT8,
            Channels.GREY,
            1,
            _ -> 0));
    here.put("s.tfm", AffineTransform.translation(0.3, 0.6, -0.2));
    here.run("apply s.tfm spot.nii --like coarse.nii --output b.nii");
    Image result = here.image("b.nii");
    assertEquals(
        125.5, 125 * IntStream.range(0, 512).mapToDouble(result.plane(0, 0)::get).sum(), 0.01);
    assertEquals(ReferenceSpace.MNI, result.grid().space());
  }

  @Test
  void sliceTimingStaysWhileTheSlicesDo() throws InputException {
    Image timed =
        constant(Channels.GREY, 2, 0.5, 1.5)
            .withField("nifti.slice_code", "3")
            .withField("nifti.slices", "9");
    here.put("bold.nii", timed);
    here.run("apply t.tfm bold.nii --output b.nii");
    assertEquals(Optional.of("3.0"), here.image("b.nii").field("nifti.slice_code"));
    here.put(
        "few.nii", JobRunner.image(Grid.of(9, 9, 4), PixelType.UINT8, Channels.GREY, 1, _ -> 0));
    here.run("apply t.tfm bold.nii --like few.nii --output b.nii");
    assertEquals(Optional.empty(), here.image("b.nii").field("nifti.slice_code"));
  }
}
