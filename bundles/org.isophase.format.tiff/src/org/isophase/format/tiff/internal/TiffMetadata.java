package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.metadata.Meaning;

/**
 * What a file said of an image that no other format knows, kept so that the image comes back in the
 * same kind of TIFF.
 */
final class TiffMetadata {
  /** Present if the file was an OME-TIFF. */
  static final String OME = "tiff.ome";

  /** Followed by a channel's name: its further attributes, as OME's XML has them. */
  static final String CHANNEL = "tiff.channel.";

  /**
   * Present if the frames are the slices of a stack: their distance, or NaN in a file that gave
   * none.
   */
  static final String SLICE_STEP = "tiff.sliceStep";

  /** The width of a pixel in millimetres by TIFF's own tags, which are all that ITK reads. */
  static final String TAG_SPACING = "tiff.tagSpacing";

  private TiffMetadata() {}

  /** An image with the meaning, the channels and the dialect of its file. */
  static Image attached(Image image, Stack stored, Source source) throws IOException {
    Calibration scale = stored.scale();
    boolean ome = source.description(OmeXml::describes).isPresent();
    Image result =
        image
            .withLooks(scale.looks())
            .withMeaning(
                Stream.of(Meaning.values())
                    .filter(
                        meaning ->
                            meaning
                                .name()
                                .equalsIgnoreCase(scale.extras().word(Calibration.MEANING)))
                    .findFirst()
                    .orElse(Meaning.INTENSITIES));
    for (int channel = 0; channel < result.looks().size(); channel++) {
      String further = scale.extras().find(CHANNEL + channel).orElse("");
      result =
          further.isEmpty()
              ? result
              : result.withField(CHANNEL + result.looks().get(channel).name(), further);
    }
    double perUnit = Resolution.perUnit(source.tags(), TiffTag.X_RESOLUTION, 0);
    int unit = source.tags().number(TiffTag.RESOLUTION_UNIT, 2);
    if (perUnit > 0 && (unit == 2 || unit == 3)) {
      result =
          result.withField(
              TAG_SPACING, Double.toString(Resolution.unit(source.tags()).orElseThrow() / perUnit));
    }
    result = ome ? result.withField(OME, "true") : result;
    // ImageJ calls the pages of any plain stack slices, a film's too.
    boolean slices =
        stored.slices() > 1
            && (ome || scale.isPhysical() || scale.extras().word("hyperstack").equals("true"));
    return slices && image.frames() > stored.frames()
        ? result.withField(SLICE_STEP, Double.toString(scale.spacings()[2]))
        : result.withStatedSlices(slices && !Double.isNaN(scale.spacings()[2]));
  }

  /** The stack whose slices the frames of an image are, if they were read from one. */
  static Optional<LargeGrid> stackOf(Image image) {
    Grid grid = image.grid();
    return image
        .field(SLICE_STEP)
        .filter(_ -> image.frames() > 1 && grid.shape().length(2) == 1)
        .map(Double::parseDouble)
        .map(
            step ->
                new LargeGrid(
                    Region.of(grid.shape().length(0), grid.shape().length(1), image.frames()),
                    AffineTransform.scaling(
                            1,
                            1,
                            grid.dimension() > 2
                                ? 1
                                : image.isPhysical() && step > 0 ? step : grid.spacing(0))
                        .then(grid.indexToPhysical().withDimension(3))));
  }
}
