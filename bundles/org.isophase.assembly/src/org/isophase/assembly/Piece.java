package org.isophase.assembly;

import java.io.Serializable;
import org.isophase.api.format.InputException;
import org.isophase.engine.Task;
import org.isophase.image.Blocks;
import org.isophase.image.LazyImage;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * One of the images that are put together.
 *
 * @param channel the one to match on, or {@link #ANY}
 */
public record Piece(String name, ImageRecipe recipe, int channel) implements Serializable {
  /** Leaves the choice of channels to the engine. */
  public static final int ANY = -1;

  /** Larger images are matched on an overview of so many voxels, and refined on blocks. */
  private static final double VOXELS = 1 << 20;

  /** The task of registering another member to this one. */
  Task task(Piece moving, ImageCache cache) throws InputException {
    Piece own = chosen();
    Piece other = moving.chosen();
    Task task =
        Task.of(
                cache.coarse(own.recipe, VOXELS, name),
                cache.coarse(other.recipe, VOXELS, other.name))
            .named(Task.Role.FIXED, name)
            .named(Task.Role.MOVING, other.name);
    LazyImage first = cache.open(own.recipe);
    LazyImage second = cache.open(other.recipe);
    return Math.max(first.grid().region().voxels(), second.grid().region().voxels()) > VOXELS
        ? task.overviewsOf(first, second)
        : task;
  }

  /** A coarse view of what is matched. */
  public ScalarImage view(double voxels, ImageCache cache) throws InputException {
    return cache.coarse(chosen().recipe, voxels, name).brightness(0, Workers.SERIAL);
  }

  /** This member with at most so many voxels, on which all of its matching is done. */
  public Piece reduced(double voxels) {
    return new Piece(name, new Reduced(chosen().recipe, voxels), ANY);
  }

  private Piece chosen() {
    return channel == ANY ? this : new Piece(name, new OneChannel(recipe, channel), ANY);
  }

  private record Reduced(ImageRecipe full, double voxels) implements ImageRecipe {
    @Override
    public LazyImage open(ImageCache cache) throws InputException {
      return Blocks.coarse(cache.open(full), voxels);
    }
  }

  private record OneChannel(ImageRecipe all, int channel) implements ImageRecipe {
    @Override
    public LazyImage open(ImageCache cache) throws InputException {
      return cache.open(all).channel(channel);
    }
  }
}
