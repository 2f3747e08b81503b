package org.isophase.io;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;

/**
 * A format of images that is known but not read, with the command that converts it.
 *
 * @param content how its files begin; empty if only the ending tells, as when they begin like a
 *     TIFF or a JPEG of which that would be only a preview
 */
public record UnreadFormat(String name, List<String> endings, String content, String converter) {
  private static final String BIO_FORMATS = "Bio-Formats: bfconvert FILE image.ome.tif";
  private static final String HDF5 = "\u0089HDF.*";
  private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

  private static final List<UnreadFormat> ALL =
      List.of(
          microscope("a Zeiss CZI", "ZISRAWFILE", ".czi"),
          microscope("a Nikon ND2", "\u00da\u00ce\u00be\n", ".nd2"),
          microscope("a Leica LIF", "p\0\0\0.{4}\\*.{4}<\0L\0M\0S\0", ".lif", ".lof", ".xlef"),
          microscope("an Imaris", HDF5 + "ImarisDataSet", ".ims"),
          microscope("an Olympus", "OLYMPUSRAWFORMAT", ".oir", ".oib", ".oif", ".vsi"),
          microscope("a Zeiss AxioVision", "", ".zvi"),
          microscope("a DeltaVision", "", ".dv", ".r3d"),
          microscope("a Gatan DigitalMicrograph", "", ".dm3", ".dm4"),
          microscope("an MRC", ".{208}MAP[ \0]", ".mrc", ".mrcs"),
          new UnreadFormat(
              "a MIRAX",
              List.of(".mrxs"),
              "",
              "libvips: vips tiffsave FILE image.tif --tile --pyramid --bigtiff"),
          new UnreadFormat(
              "a MINC",
              List.of(".mnc", ".mnc.gz"),
              HDF5 + "minc-2\\.0",
              "the MINC tools: mnc2nii FILE image.nii"),
          new UnreadFormat(
              "an MRtrix",
              List.of(".mif", ".mif.gz", ".mih"),
              "mrtrix image",
              "MRtrix: mrconvert FILE image.nii.gz"),
          new UnreadFormat(
              "an AFNI", List.of(".head", ".brik", ".brik.gz"), "", "AFNI: 3dAFNItoNIFTI FILE"),
          new UnreadFormat(
              "a Philips PAR/REC",
              List.of(".par"),
              "# === DATA DESCRIPTION FILE",
              "dcm2niix: dcm2niix FILE"));

  private static UnreadFormat microscope(String name, String content, String... endings) {
    return new UnreadFormat(name, List.of(endings), content, BIO_FORMATS);
  }

  /** The one that a file is, if any. */
  public static Optional<UnreadFormat> of(Path file, byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    String lower = file.toString().toLowerCase(Locale.ROOT);
    return ALL.stream().filter(format -> format.begins(text) || format.isNamed(lower)).findFirst();
  }

  /** For a folder in which no image was found: refuses its first file with one of these endings. */
  public static void refuseAnyIn(Path folder) throws InputException {
    String[] names = folder.toFile().list();
    for (String name : names == null ? List.<String>of() : Stream.of(names).sorted().toList()) {
      if (of(Path.of(name), new byte[0]).orElse(null) instanceof UnreadFormat format) {
        throw format.refusal(folder.resolve(name));
      }
    }
  }

  private boolean begins(String text) {
    return !content.isEmpty()
        && PATTERNS
            .computeIfAbsent(content, _ -> Pattern.compile(content, Pattern.DOTALL))
            .matcher(text)
            .lookingAt();
  }

  /** FSL's tables of motion end in .par too. */
  private boolean isNamed(String file) {
    return !file.endsWith(".par") && endings.stream().anyMatch(file::endsWith);
  }

  /** Whether a format with these endings is this one. */
  public boolean isAmong(List<String> extensions) {
    return endings.stream().anyMatch(extensions::contains);
  }

  /** The one line that names a file for what it is. */
  public InputException refusal(Path file) {
    return new InputException(
        file,
        "it is " + name + " image, which Isophase does not read",
        "convert it with " + converter);
  }
}
