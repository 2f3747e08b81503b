package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImageSetsTest {
  private static List<String> names(String... files) {
    return ImageSets.names(Stream.of(files).map(Path::of).toList());
  }

  @Test
  void aNameLosesItsEndingsAndNothingElse() {
    assertEquals(
        List.of("a", "sub.01", "b", "c", "1.2.840"),
        names("a.nii.gz", "x/sub.01.NII", "b.ome.tif", "c.ome.zarr", "1.2.840"));
  }

  @Test
  void namesakesAreToldApartByTheirFoldersOrByNumbers() {
    assertEquals(
        List.of("s1_anat_T1", "s2_anat_t1", "T2"),
        names("/d/s1/anat/T1.nii", "/d/s2/anat/t1.nii", "/d/s1/anat/T2.nii"));
    assertEquals(List.of("T1", "T1-2"), names("/d/DOE_JANE_19550312/T1.nii", "/d/Roe/T1.nii"));
    assertEquals(List.of("a", "a-2"), names("a.nii", "a.mha"));
  }

  @Test
  void labelsNameTheirImage() {
    assertEquals(Optional.of("m_1"), ImageSets.labelled(Path.of("m_1_labels.nii.gz")));
    assertEquals(Optional.of("m"), ImageSets.labelled(Path.of("m.seg.nrrd")));
    assertEquals(Optional.empty(), ImageSets.labelled(Path.of("labels.nii")));
  }
}
