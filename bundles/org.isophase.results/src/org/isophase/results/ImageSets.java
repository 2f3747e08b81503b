package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.io.UnreadFormat;

/** How users name many images at once, by a folder or a table, and what each is then called. */
public final class ImageSets {
  private static final Pattern ENDINGS =
      Pattern.compile("(?i)(?<=.)(\\.ome)?\\.[a-z][a-z0-9]{0,5}(\\.gz)?$");
  private static final Pattern LABELS =
      Pattern.compile("(?i)(.+?)[_. -](labels?|d?seg|segmentation|mask)");
  private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|txt|xlsx)");

  /** A folder that reads as a study's code, such as sub-01, mouse3 or anat, and not as a person. */
  private static final Pattern CODE =
      Pattern.compile("(?i)(sub|ses)-[a-z0-9]+|[a-z]*[-_]?\\d{1,4}|[a-z]|anat|func|dwi|pet");

  private ImageSets() {}

  /** Whether a file's name is that of a table. */
  public static boolean isTable(Path file) {
    return TABLE.matcher(file.toString()).matches() && !Files.isDirectory(file);
  }

  /** Whether a path is a folder of images, and not one image as a DICOM series is. */
  public static boolean isSet(Path path, Formats formats) {
    return Files.isDirectory(path) && !filesOf(path, formats).equals(List.of(path));
  }

  /** The images of a folder: its files, and those of its folders that are one image each. */
  public static List<Path> in(Path folder, Formats formats) throws InputException {
    try (Stream<Path> all = Files.list(folder)) {
      Stream<Path> folders =
          all.filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
              .filter(path -> Files.isDirectory(path) && !isSet(path, formats));
      List<Path> images =
          Stream.concat(filesOf(folder, formats).stream(), folders.sorted()).toList();
      if (images.isEmpty()) {
        UnreadFormat.refuseAnyIn(folder);
      }
      return images;
    } catch (IOException e) {
      throw InputException.reading(folder, e);
    }
  }

  /** A file's name without its endings. */
  public static String stem(Path file) {
    String name = String.valueOf(file.toAbsolutePath().normalize().getFileName());
    return ENDINGS.matcher(name).replaceFirst("");
  }

  /** For a name such as {@code mouse1_labels.nii.gz}, the stem of the image that it labels. */
  public static Optional<String> labelled(Path file) {
    Matcher name = LABELS.matcher(stem(file));
    return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
  }

  /**
   * A different name for each file: its stem, behind those of its folders that tell it from the
   * others and that are codes, or else with a number behind. Names are shared, and any other folder
   * may name a patient.
   */
  public static List<String> names(List<Path> files) {
    Map<String, List<Path>> namesakes =
        files.stream().collect(Collectors.groupingBy(file -> folded(stem(file))));
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (Path file : files) {
      String wanted = apart(file, namesakes.getOrDefault(folded(stem(file)), List.of()));
      String name = wanted;
      for (int number = 2; !taken.add(folded(name)); number++) {
        name = wanted + "-" + number;
      }
      names.add(name);
    }
    return names;
  }

  /** A name as file systems compare it that tell neither cases nor spellings of accents apart. */
  public static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** The stem behind the folders that a file does not share with all its namesakes. */
  private static String apart(Path file, List<Path> namesakes) {
    String name = stem(file);
    for (Path folder = file.toAbsolutePath().normalize().getParent();
        folder != null && !holdsAll(folder, namesakes);
        folder = folder.getParent()) {
      String step = String.valueOf(folder.getFileName());
      name = CODE.matcher(step).matches() ? step + "_" + name : name;
    }
    return name;
  }

  private static boolean holdsAll(Path folder, List<Path> files) {
    return files.stream().allMatch(file -> file.toAbsolutePath().normalize().startsWith(folder));
  }

  private static List<Path> filesOf(Path folder, Formats formats) {
    try {
      return formats.findSeries(folder).files();
    } catch (InputException _) {
      // It has no file that is an image, but its folders may be images.
      return List.of();
    }
  }
}
