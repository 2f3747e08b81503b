package org.isophase.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Shape;

/**
 * Adds what a header leaves out: the gradient table beside the file, and that an image holds labels
 * where its name or its values show it. {@link Formats} does this for every image that it reads.
 */
public final class Meanings {
  /** Words that only the names of label maps have, and words that those of scans have too. */
  private static final Pattern LABEL_NAME =
      word("labels|label_?map|d?seg|segs|segmentations?|aseg|aparc|wmparc|parc|parcellation");

  private static final Pattern POSSIBLE_LABEL_NAME =
      word("label|[a-z]*masks?|atlas|annotations?|rois?|regions|classes");

  /**
   * In a label map, so many changes of value or more lead from one plateau to the next. Noise and
   * blur leave a scan almost none.
   */
  private static final double PLATEAU_SHARE = 0.3;

  /** More values than these, in steps of 1, are a smooth slope that was rounded. */
  private static final int FEW_VALUES = 16;

  private static final int SAMPLED_VOXELS = 1 << 18;

  /** So many changes, of which almost none joins plateaus, settle that an image is a scan. */
  private static final int ENOUGH_CHANGES = 2000;

  private Meanings() {}

  /** An image that was read whole from a file. */
  public static Image completed(Image image, Path file, FormatContext context)
      throws InputException {
    Image series = GradientFiles.attached(image, image.grid(), file, context);
    return mayBeLabels(series) && looksLikeLabels(series, file)
        ? series.withMeaning(Meaning.APPARENT_LABELS)
        : series;
  }

  /** An image that is read in blocks, judged by the first of its middle blocks that is not flat. */
  public static LazyImage completed(LazyImage image, Path file, FormatContext context)
      throws InputException, IOException {
    Image kind =
        GradientFiles.attached(image.kind(), Blocks.placedKind(image).grid(), file, context);
    if (mayBeLabels(kind)) {
      List<Region> blocks = image.grid().region().blocks(image.blockLengths());
      for (double place : new double[] {0.5, 0.382, 0.618, 0.29, 0.73}) {
        Image block = image.read(blocks.get((int) (place * blocks.size())), 0, context.workers());
        if (looksLikeLabels(block, file)) {
          kind = kind.withMeaning(Meaning.APPARENT_LABELS);
        }
        if (kind.meaning().isLabels() || Changes.of(block, 0).count > 0 || blocks.size() == 1) {
          break;
        }
      }
    }
    return Blocks.withMetadata(image, kind.metadata());
  }

  /** A series that is read frame by frame, judged by its first. */
  public static FrameSource completed(FrameSource frames, Path file, FormatContext context)
      throws InputException, IOException {
    Image series = GradientFiles.attached(frames.layout(), frames.layout().grid(), file, context);
    Image layout =
        mayBeLabels(series) && looksLikeLabels(frames.frame(0), file)
            ? series.withMeaning(Meaning.APPARENT_LABELS)
            : series;
    return new FrameSource() {
      @Override
      public Image layout() {
        return layout;
      }

      @Override
      public Image frame(int index) throws IOException {
        return frames.frame(index).withMeaning(layout.meaning());
      }

      @Override
      public void close() throws IOException {
        frames.close();
      }
    };
  }

  private static Pattern word(String choices) {
    return Pattern.compile("(?<![a-z])(" + choices + ")(?![a-z])");
  }

  private static boolean mayBeLabels(Image image) {
    return image.meaning() == Meaning.INTENSITIES
        && image.channels() != Channels.COMPLEX
        && image.gradients().isEmpty();
  }

  private static boolean looksLikeLabels(Image image, Path file) {
    String name =
        String.valueOf(file.getFileName())
            .replaceAll("(?<=[a-z])(?=[A-Z])", "_")
            .toLowerCase(Locale.ROOT);
    List<Changes> channels = new ArrayList<>();
    for (int channel = 0; channel < image.channelCount(); channel++) {
      Changes changes = Changes.of(image, channel);
      // A blank channel, or full opacity, says nothing either way.
      if (!changes.whole || changes.count > 0 && !looksLikeLabels(changes, name)) {
        return false;
      }
      channels.add(changes);
    }
    return channels.stream().anyMatch(changes -> looksLikeLabels(changes, name));
  }

  private static boolean looksLikeLabels(Changes changes, String name) {
    boolean few = changes.values.size() <= FEW_VALUES;
    boolean slope = !few && changes.steps > 0.9 * changes.count;
    double share = (double) changes.plateaus / changes.count;
    return changes.whole
        && (LABEL_NAME.matcher(name).find()
            || POSSIBLE_LABEL_NAME.matcher(name).find() && (few || share > PLATEAU_SHARE / 2)
            || share > PLATEAU_SHARE && !slope);
  }

  /** How the values change along rows that are spread over the first frame. */
  private static final class Changes {
    private final Set<Double> values = new HashSet<>();
    private boolean whole = true;
    private int count;
    private int plateaus;
    private int steps;

    /** Along the first axis on which there are any. */
    static Changes of(Image image, int channel) {
      var changes = new Changes();
      Shape shape = image.grid().shape();
      for (int axis = 0; axis < shape.rank() && changes.count == 0; axis++) {
        int length = shape.length(axis);
        int stride = shape.stride(axis);
        int rows = shape.size() / length;
        int sampled = Math.clamp(SAMPLED_VOXELS / length, 1, rows);
        var random = new SplittableRandom(1);
        for (int k = 0; k < sampled && !changes.showsAScan(); k++) {
          int row = sampled == rows ? k : random.nextInt(rows);
          int first = row / stride * stride * length + row % stride;
          changes.add(image, image.plane(channel, 0), first, first + length * stride, stride);
        }
      }
      return changes;
    }

    private boolean showsAScan() {
      return !whole || count > ENOUGH_CHANGES && plateaus < count * PLATEAU_SHARE / 10;
    }

    private void add(Image image, Samples plane, int first, int end, int step) {
      double before = plane.get(first);
      for (int i = first + step; i < end && whole; i += step) {
        double stored = plane.get(i);
        if (stored != before || i == first + step) {
          double value = image.slope() * stored + image.intercept();
          whole &= Math.abs(value - Math.rint(value)) < 1e-3 || Double.isNaN(value);
        }
        if (Double.compare(stored, before) != 0) {
          count++;
          steps += Math.abs(stored - before) <= 2 ? 1 : 0;
          boolean flatBefore = i - 2 * step < first || plane.get(i - 2 * step) == before;
          plateaus += flatBefore && (i + step == end || plane.get(i + step) == stored) ? 1 : 0;
          if (values.size() <= FEW_VALUES) {
            values.add(stored);
          }
        }
        before = stored;
      }
    }
  }
}
