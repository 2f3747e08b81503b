package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.List;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * Whether small blocks all over the overlap each find their own best match where a transform puts
 * them. An optimiser can raise a global measure at a wrong pose, but it cannot make hundreds of
 * separate blocks peak there.
 *
 * @param blocks the blocks that were matched
 */
public record Agreement(List<Block> blocks) {
  private static final int FEW = 8;

  /**
   * Where one block matches best.
   *
   * @param centre the block's middle, in the fixed space
   * @param offset how far from there its best match lies in the registered image
   * @param agrees whether the best match is at most one voxel off along each axis. By chance about
   *     one block in ten agrees.
   */
  public record Block(double[] centre, double[] offset, boolean agrees) {}

  /**
   * Matches blocks that have structure in both images, by the direction of their edges, which
   * ignores contrast and shading. The images have two or three dimensions and about the same
   * resolution.
   */
  public static Agreement of(
      ScalarImage fixed, ScalarImage moving, Transform fixedToMoving, Workers workers) {
    Agreement usual =
        of(new BlockMatcher(fixed, moving, fixedToMoving, BlockMatcher.Size.USUAL), workers);
    return usual.blocks.size() >= FEW
        ? usual
        : of(new BlockMatcher(fixed, moving, fixedToMoving, BlockMatcher.Size.SMALL), workers);
  }

  /**
   * The same with blocks twice as wide, for images that share only a part of their structure, as
   * the vessels in a photograph and an angiogram.
   */
  public static Agreement ofWideBlocks(
      ScalarImage fixed, ScalarImage moving, Transform fixedToMoving, Workers workers) {
    return of(new BlockMatcher(fixed, moving, fixedToMoving, BlockMatcher.Size.WIDE), workers);
  }

  private static Agreement of(BlockMatcher matcher, Workers workers) {
    List<int[]> corners = matcher.choose(workers);
    List<BlockMatcher.Match> matches = new ArrayList<>();
    // Every third block is matched first. If hardly any of those agrees, the rest would change
    // nothing.
    for (int first = 0;
        first < 3
            && (matches.size() < 30
                || matches.stream().filter(BlockMatcher.Match::agrees).count()
                    > matches.size() / 8);
        first++) {
      int offset = first;
      matches.addAll(
          workers.map(
              (corners.size() + 2 - first) / 3, i -> matcher.match(corners.get(3 * i + offset))));
    }
    List<Block> blocks = new ArrayList<>();
    for (BlockMatcher.Match match : BlockMatcher.informative(matches)) {
      blocks.add(new Block(match.centre(), match.offset(), match.agrees()));
    }
    return new Agreement(List.copyOf(blocks));
  }

  /** The blocks of several parts of one overlap together. */
  public static Agreement pooled(List<Agreement> parts) {
    return new Agreement(parts.stream().flatMap(part -> part.blocks.stream()).toList());
  }

  /** The number of blocks that agree. */
  public int agreeing() {
    return (int) blocks.stream().filter(Block::agrees).count();
  }

  /** The share of the blocks that agree; 0 if there are none. */
  public double share() {
    return agreeing() / Math.max(1.0, blocks.size());
  }

  /**
   * The share, less what so few blocks could owe to luck: the low end of Wilson's interval at two
   * standard errors.
   */
  public double leastShare() {
    double n = blocks.size();
    return (agreeing() + 2 - 2 * Math.sqrt(n * share() * (1 - share()) + 1)) / (n + 4);
  }
}
