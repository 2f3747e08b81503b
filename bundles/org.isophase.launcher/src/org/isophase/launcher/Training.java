package org.isophase.launcher;

import java.nio.file.Path;
import java.util.function.ToIntFunction;

/** The everyday commands, run once so that the JVM can record its start-up cache. */
final class Training {
  private Training() {}

  static int run(ToIntFunction<String[]> command, Path scratch) {
    String demo = scratch.resolve("demo").toString();
    String fixed = Path.of(demo, "fixed.nii.gz").toString();
    String registered = Path.of(demo, "registered.nii.gz").toString();
    String result = scratch.resolve("result").toString();
    int status = command.applyAsInt(new String[] {"demo", "-o", demo});
    command.applyAsInt(
        new String[] {
          "register", fixed, registered, "-o", result, "--method", "hosvd", "--model", "translation"
        });
    command.applyAsInt(
        new String[] {
          "register",
          fixed,
          registered,
          "-o",
          result,
          "--force",
          "--method",
          "axes,cpcm,auto",
          "--model",
          "affine"
        });
    command.applyAsInt(
        new String[] {
          "register", fixed, registered, "-o", result, "--force", "--model", "deformable"
        });
    command.applyAsInt(new String[] {"apply", result, fixed, "-o", registered, "--force"});
    command.applyAsInt(new String[] {"info", fixed});
    String fused = scratch.resolve("fused").toString();
    command.applyAsInt(new String[] {"fuse", fixed, registered, "-o", fused});
    return status;
  }
}
