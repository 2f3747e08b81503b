package org.isophase.launcher;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.io.ReadAhead;

/** Equinox starts on one core, so the others begin on the scans that a command line names. */
final class Inputs {
  /** Where the voxels begin in a NIfTI-1 file without extensions. */
  private static final int VOXELS = 352;

  private Inputs() {}

  /** Only {@code register} is sure to want all of every such file, and never to replace one. */
  static void readAhead(String[] arguments) {
    if (arguments.length == 0 || !"register".equals(arguments[0])) {
      return;
    }
    List<Path> files = new ArrayList<>();
    try {
      for (String word : arguments) {
        if (word.endsWith(".nii.gz")) {
          files.add(Path.of(word));
        }
      }
    } catch (InvalidPathException _) {
      // The command will say so.
      return;
    }
    ReadAhead.start(files, VOXELS, Runtime.getRuntime().availableProcessors() - 1);
  }
}
