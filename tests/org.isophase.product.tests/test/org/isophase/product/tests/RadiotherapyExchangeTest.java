package org.isophase.product.tests;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other programs read the DICOM that Isophase writes. */
class RadiotherapyExchangeTest {
  private static final String MAKE =
      """
      import glob, os, shutil, subprocess, sys, nibabel as nib, numpy as np
      os.chdir(sys.argv[1])
      os.mkdir("masks")
      place = np.diag([-2., -2, 2, 1])
      ball = np.linalg.norm(np.indices((24, 24, 12)).T - [10, 10, 5], axis=-1).T < 4.5
      nib.save(nib.Nifti1Image(ball.astype("u1"), place), "masks/Ball.nii")
      nib.save(nib.Nifti1Image(ball * np.float32(60), place), "ball.nii")
      more = "--input-prefix masks --input-dose-img ball.nii --output-dicom moving"
      for words in ("--output-dicom fixed", more):
          line = "plastimatch convert --patient-id P1 --input ball.nii " + words
          subprocess.run(line.split(), check=True)
      shutil.move(glob.glob("moving/rtss*")[0], "rs.dcm")
      shutil.move(glob.glob("moving/dose*")[0], "rd.dcm")
      field = nib.Nifti1Image(np.indices((4, 3, 2, 1, 3), "f4")[0], place)
      field.header["intent_code"] = 1007
      nib.save(field, "field.nii")
      open("t.ras", "w").write("1 0 0 4\\n0 1 0 0\\n0 0 1 -2\\n0 0 0 1\\n")
      """;

  private static final String CHECK =
      """
      import glob, os, subprocess, sys, nibabel as nib, numpy as np, pydicom
      os.chdir(sys.argv[1])
      def converted(words, name):
          subprocess.run(("plastimatch convert --input " + words).split(), check=True)
          return nib.load(name).get_fdata()
      def errors(name):
          said = subprocess.run(["dciodvfy", name], capture_output=True, text=True).stderr
          return {line for line in said.splitlines() if line.startswith("Error")}
      want = np.roll(nib.load("ball.nii").get_fdata(), (2, 1), (0, 2))
      assert np.allclose(converted("series --output-img a.nii", "a.nii"), want, atol=0.01)
      assert np.allclose(converted("dose.dcm --output-dose-img b.nii", "b.nii"), want, atol=0.01)
      words = "set.dcm --fixed ball.nii --output-prefix c --prefix-format nii"
      assert ((converted(words, "c/Ball.nii") > 0) != (want > 0)).sum() < 0.03 * (want > 0).sum()
      entry = pydicom.dcmread("reg.dcm").RegistrationSequence[1].MatrixRegistrationSequence[0]
      matrix = entry.MatrixSequence[0].FrameOfReferenceTransformationMatrix
      assert list(matrix)[3::4] == [4, 0, 2, 1]
      grid = pydicom.dcmread("bent.dcm").DeformableRegistrationSequence[0]
      grid = grid.DeformableRegistrationGridSequence[0]
      vectors = np.frombuffer(grid.VectorGridData, "<f4").reshape(2, 3, 4, 3)
      assert np.allclose(vectors, np.arange(4)[:, None], atol=1e-3)
      assert list(grid.GridResolution) == [2, 2, 2] and not errors("bent.dcm")
      frame = pydicom.dcmread(glob.glob("fixed/*")[0]).FrameOfReferenceUID
      sources = [glob.glob("moving/*")[0], "rd.dcm", "rs.dcm", "rd.dcm"]
      for ours, source in zip(["series/00001.dcm", "dose.dcm", "set.dcm", "reg.dcm"], sources):
          assert pydicom.dcmread(ours).FrameOfReferenceUID == frame
          assert errors(ours) <= errors(source), errors(ours)
      """;

  @TempDir Path folder;

  @Test
  void plastimatchPydicomAndDciodvfyAcceptEveryObject() throws Exception {
    Run.needs("plastimatch", "dciodvfy");
    Run.needsPython("nibabel", "pydicom");
    Run.python("-c", MAKE, folder.toString()).succeeds();
    Run.of(folder, "convert t.ras reg.dcm --fixed fixed --moving moving").succeeds();
    Run.of(folder, "convert field.nii bent.dcm --fixed fixed --moving moving").succeeds();
    for (String words :
        List.of("moving --to dicom -o series", "rd.dcm -o dose.dcm", "rs.dcm -o set.dcm")) {
      Run.of(folder, "apply reg.dcm " + words + " --like fixed").succeeds();
    }
    Run.python("-c", CHECK, folder.toString()).succeeds();
  }
}
