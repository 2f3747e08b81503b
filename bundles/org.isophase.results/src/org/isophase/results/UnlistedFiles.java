package org.isophase.results;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isophase.io.FileTree;

/** What a result owns whose summary does not list every file: what its job and its model wrote. */
final class UnlistedFiles {
  /** The ending of a result's image, by the endings of the inputs that gave it. */
  private static final Map<String, String> ENDINGS =
      Map.of(
          ".nii.gz", "nii|hdr|img",
          ".tif", "tiff?|btf",
          ".png", "png|jpe?g",
          ".nrrd", "nrrd|nhdr",
          ".mha", "mh[ad]",
          ".mgz", "mg[hz]",
          ".ome.zarr", "zarr");

  private UnlistedFiles() {}

  static List<String> of(StoredResult result) {
    ParsedJson summary = result.summary();
    Path folder = result.folder();
    List<String> names = new ArrayList<>(List.of(ResultFolder.REPORT, ResultFolder.SUMMARY));
    boolean deformable = summary.text("model").equals("deformable");
    switch (result.job()) {
      case "register" -> {
        names.addAll(image(result, ResultFolder.REGISTERED, "moving"));
        names.addAll(
            deformable
                ? List.of(ResultFolder.DISPLACEMENT, ResultFolder.INVERSE)
                : List.of(ResultFolder.TRANSFORM));
        names.addAll(summary.has("uncertainty") ? List.of(ResultFolder.UNCERTAINTY) : List.of());
        names.add("batch.stamp");
      }
      case "stabilize" -> {
        names.addAll(image(result, "stabilized", "series"));
        names.add("motion.csv");
        double frames = summary.object("inputs").object("series").number("frames");
        ResultFolder.numberedTransforms(folder).stream()
            .filter(name -> name.endsWith(deformable ? ".nii.gz" : ".tfm"))
            .limit(frames > 1 ? (long) frames : Long.MAX_VALUE)
            .forEach(names::add);
      }
      case "fuse" -> names.add("fused.nii.gz");
      case "template" -> {
        for (ParsedJson image : summary.objects("images")) {
          String member = image.text("folder") + "/";
          if (member.matches("images/(?!\\.\\.?/)[^/\0]+/")) {
            StoredResult.find(folder.resolve(member))
                .ifPresent(own -> own.files().forEach(name -> names.add(member + name)));
            names.add(member + "jacobian.nii.gz");
          }
        }
      }
      default -> {}
    }
    for (String name : summary.texts("files")) {
      if (name.matches("\\w[\\w.+-]*")) {
        names.add(name);
      } else if (name.matches("\\w[\\w.+-]*/") && !result.job().equals("template")) {
        names.addAll(FileTree.files(folder, name.replace("/", "")));
      }
    }
    return names;
  }

  /** Such a result has one image. Where several have its stem, the input's kind tells which. */
  private static List<String> image(StoredResult result, String stem, String role) {
    String input = result.input(role).map(StoredResult.Input::name).orElse("");
    List<String> endings =
        ENDINGS.keySet().stream()
            .filter(ending -> Files.exists(result.folder().resolve(stem + ending)))
            .toList();
    String expected =
        ENDINGS.entrySet().stream()
            .filter(kind -> input.matches("(?is).*\\.(" + kind.getValue() + ")(\\.gz)?"))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(".nii.gz");
    return List.of(stem + (endings.size() == 1 ? endings.getFirst() : expected));
  }
}
