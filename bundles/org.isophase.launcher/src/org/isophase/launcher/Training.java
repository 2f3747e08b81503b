package org.isophase.launcher;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import javax.imageio.ImageIO;
import org.isophase.dropins.DropinFolders;

/**
 * The everyday commands, run once so that the JVM can record its start-up cache. Code that they do
 * not reach runs slowly at first, so some of the pairs are hard or hopeless on purpose.
 */
final class Training {
  /** A word that begins with this names a file in the scratch folder. */
  private static final String FILE = "@";

  private static final String REGISTER = "register -o @result --force ";
  private static final String HEADS = "@head/fixed.nii.gz @head/registered.nii.gz";

  private static final List<String> SAMPLES =
      List.of(
          "demo -o @head",
          "demo brains -o @brains",
          "demo tiles -o @tiles",
          "demo movie -o @movie");

  private static final List<String> JOBS =
      List.of(
          REGISTER + "@tiles/r1-c1.tif @photo.png --model affine",
          REGISTER + "@photo.png @photo.jpg --model deformable",
          REGISTER + HEADS + " --method hosvd --model translation",
          REGISTER + HEADS + " --method axes,cpcm,auto --model affine",
          REGISTER + "@brains/atlas_labels.nii.gz @brains/sub-1.nii.gz --set auto.search=all",
          REGISTER + "@brains/atlas_labels.nii.gz @brains/sub-2.nii.gz --model deformable",
          REGISTER + "@head/fixed.nii.gz @brains/sub-3.nii.gz --model deformable",
          "apply @result @brains/sub-3.nii.gz -o @applied.nii.gz",
          "stabilize @movie/cells.tif -o @still",
          "template @photo.png @photo.jpg -o @template",
          "stitch @tiles -o @mosaic",
          "info @head/fixed.nii.gz",
          "fuse " + HEADS + " -o @fused");

  /** The statuses of a result, whether it is trusted or not. */
  private static final List<Integer> FINISHED = List.of(0, 3);

  private Training() {}

  /** Returns the status of the first command that fails, or 0. */
  static int run(ToIntFunction<String[]> command, Path scratch) throws IOException {
    // Every start looks for drop-ins, but none must get into the cache.
    DropinFolders.standard().jars(_ -> {});
    int status = run(SAMPLES, command, scratch);
    if (status != 0) {
      return status;
    }
    BufferedImage photo = inColour(ImageIO.read(scratch.resolve("tiles/r3-c3.tif").toFile()));
    for (String format : List.of("png", "jpg")) {
      ImageIO.write(photo, format, scratch.resolve("photo." + format).toFile());
    }
    return run(JOBS, command, scratch);
  }

  private static int run(List<String> lines, ToIntFunction<String[]> command, Path scratch) {
    return lines.stream()
        .map(line -> words(line, scratch))
        .map(command::applyAsInt)
        .filter(status -> !FINISHED.contains(status))
        .findFirst()
        .orElse(0);
  }

  private static BufferedImage inColour(BufferedImage grey) {
    int width = grey.getWidth();
    int height = grey.getHeight();
    var photo = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    photo.setRGB(0, 0, width, height, grey.getRGB(0, 0, width, height, null, 0, width), 0, width);
    return photo;
  }

  private static String[] words(String line, Path scratch) {
    return Arrays.stream(line.split(" "))
        .map(word -> word.startsWith(FILE) ? scratch.resolve(word.substring(1)).toString() : word)
        .toArray(String[]::new);
  }
}
