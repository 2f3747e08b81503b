package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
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
  private static final int MOST_BLOCKS = 90;

  /** They are chosen from so many places. */
  private static final int PLACES = 1000;

  /** A first look takes at most so many blocks from so many places, in turns of a third. */
  private static final int FIRST_BLOCKS = 60;

  private static final int FIRST_PLACES = 150;
  private static final int TURNS = 3;

  /** Chance puts fewer than one block in a hundred within so many voxels of its place. */
  private static final double EXACT = 0.3;

  /** A pose is exact if at least so many blocks, and this share of all, lie so close. */
  private static final int EXACT_BLOCKS = 12;

  private static final double EXACT_SHARE = 0.8;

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
   * As few blocks as show a pose to be {@linkplain #isExact exact}; empty once that is unlikely.
   */
  public static Optional<Agreement> ifExact(
      ScalarImage fixed, ScalarImage moving, Transform fixedToMoving, Workers workers) {
    var matcher = new BlockMatcher(fixed, moving, fixedToMoving, BlockMatcher.Size.USUAL);
    List<int[]> corners = matcher.choose(FIRST_BLOCKS, FIRST_PLACES, workers);
    List<BlockMatcher.Match> matches = new ArrayList<>();
    double voxel = fixed.grid().meanSpacing();
    for (int turn = 0; turn < TURNS; turn++) {
      matches.addAll(matchTurn(matcher, corners, turn, workers));
      Agreement sofar = of(matches);

      if (sofar.isExact(voxel)) {
        return Optional.of(sofar);
      }
      if (sofar.exact(voxel) < EXACT_SHARE * EXACT_SHARE * sofar.blocks.size()) {
        break;
      }
    }
    return Optional.empty();
  }

  private static List<BlockMatcher.Match> matchTurn(
      BlockMatcher matcher, List<int[]> corners, int turn, Workers workers) {
    return workers.map(
        (corners.size() + TURNS - 1 - turn) / TURNS,
        i -> matcher.match(corners.get(TURNS * i + turn)));
  }

  /**
   * Whether nearly all blocks lie far closer than a voxel, which neither luck nor a near miss does.
   */
  public boolean isExact(double voxel) {
    return exact(voxel) >= Math.max(EXACT_BLOCKS, EXACT_SHARE * blocks.size());
  }

  private int exact(double voxel) {
    int count = 0;
    for (Block block : blocks) {
      count += Vectors.length(block.offset) < EXACT * voxel ? 1 : 0;
    }
    return count;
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
    List<int[]> corners = matcher.choose(MOST_BLOCKS, PLACES, workers);
    List<BlockMatcher.Match> matches = new ArrayList<>();
    // Every third block is matched first. If hardly any of those agrees, the rest would change
    // nothing.
    for (int first = 0;
        first < TURNS
            && (matches.size() < 30
                || matches.stream().filter(BlockMatcher.Match::agrees).count()
                    > matches.size() / 8);
        first++) {
      matches.addAll(matchTurn(matcher, corners, first, workers));
    }
    return of(matches);
  }

  private static Agreement of(List<BlockMatcher.Match> matches) {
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
