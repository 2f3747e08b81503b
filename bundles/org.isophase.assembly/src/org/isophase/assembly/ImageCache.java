package org.isophase.assembly;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** Opens recipes for any number of threads, and keeps those last used. */
public final class ImageCache {
  /** A block of a volume is cut from up to 32 sections. */
  private static final int MOST = 40;

  private static final int FEWEST = 4;

  /** An image may have been read whole, so it counts by its bytes. */
  private static final double BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 4, 256 << 20);

  /** In a bright field, a tenth of the values reach this share of the brightest. */
  private static final double BRIGHT = 0.7;

  private static final int BACKGROUND_VOXELS = 1 << 14;

  private final JobContext context;
  private final Map<ImageRecipe, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);

  record InFile(String file) implements ImageRecipe {
    @Override
    public LazyImage open(ImageCache cache) throws InputException {
      return cache.context.formats().openImage(Path.of(file), cache.context.formatContext());
    }
  }

  /** Its lock lets one thread open an image while others wait for it. */
  private static final class Slot {
    private Optional<LazyImage> image = Optional.empty();
    private volatile double bytes;
  }

  /** An empty cache. */
  public ImageCache(JobContext context) {
    this.context = context;
  }

  /** What images are read with. */
  public JobContext context() {
    return context;
  }

  /** The image of a recipe. */
  public LazyImage open(ImageRecipe recipe) throws InputException {
    Slot slot;
    synchronized (slots) {
      slot = slots.computeIfAbsent(recipe, _ -> new Slot());
      while (slots.size() > MOST
          || slots.size() > FEWEST
              && slots.values().stream().mapToDouble(own -> own.bytes).sum() > BUDGET) {
        slots.remove(slots.keySet().iterator().next());
      }
    }
    synchronized (slot) {
      if (slot.image.isEmpty()) {
        LazyImage image = recipe.open(this);
        slot.bytes =
            image.grid().region().voxels()
                * image.kind().planes().size()
                * image.kind().type().bytes();
        slot.image = Optional.of(image);
      }
      return slot.image.get();
    }
  }

  /** The first frame of an image with at most so many voxels. A refusal gives it a name. */
  public Image coarse(ImageRecipe recipe, double voxels, String name) throws InputException {
    return InputException.whileReading(
        Path.of(name),
        () -> Blocks.frame(Blocks.coarse(open(recipe), voxels), 0, context.workers()));
  }

  /**
   * What lies outside an image: the light of the empty slide if it is a bright field, and else 0. A
   * bright field is mostly light, and in grey nearer to its brightest value than to its darkest.
   */
  public double background(ImageRecipe recipe, String name) throws InputException {
    Image image = coarse(recipe, BACKGROUND_VOXELS, name);
    if (image.channels() == Channels.MULTIPLE || image.meaning() != Meaning.INTENSITIES) {
      return 0;
    }
    float[] values = image.brightness(0, Workers.SERIAL).values();
    double[] levels =
        Statistics.quantiles(
            IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray(),
            0.01,
            0.5,
            0.9,
            0.99);
    boolean bright =
        levels[2] > BRIGHT * levels[3] && levels[3] - levels[1] < levels[1] - levels[0];
    return bright || image.channels() == Channels.RGB && levels[1] > levels[3] / 2 ? levels[2] : 0;
  }
}
