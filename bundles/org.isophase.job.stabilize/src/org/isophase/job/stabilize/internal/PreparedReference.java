package org.isophase.job.stabilize.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.prepare.BandCorrelation;
import org.isophase.registration.prepare.BandPass;
import org.isophase.registration.prepare.LucasKanade;
import org.isophase.tensor.Workers;

/**
 * A reference picture whose spectrum, gradients and blocks are made once. It places a frame in a
 * few milliseconds, but only if that frame leaves no doubt. Immutable.
 */
final class PreparedReference {
  /** Shifts are searched on a level of about so many pixels, and refined on each finer one. */
  private static final double SEARCHED = 20_000;

  /** A frame with more pixels than this is refined only down to half its size. */
  private static final double WHOLE = 70_000;

  /** In deviations of chance; the best of all shifts of unrelated pictures reaches about 4. */
  private static final double SIGNIFICANT = 6;

  /** A peak this close to the best may be a lattice's true one. */
  private static final double RIVAL = 0.8;

  /** A block without noise agrees if it asks for less than so many of the frame's pixels. */
  private static final double AGREES = 0.6;

  /** Agreeing blocks must hold this share of the reference's detail, and be at least so many. */
  private static final double AGREEING_SHARE = 0.8;

  private static final int AGREEING_BLOCKS = 8;

  private final Grid grid;
  private final List<Double> spacings = new ArrayList<>();
  private final List<LucasKanade> levels;
  private final BandCorrelation search;

  PreparedReference(ScalarImage reference, boolean turns, Workers workers) {
    grid = reference.grid();
    for (int factor = grid.shape().size() > WHOLE ? 2 : 1; ; factor *= 2) {
      spacings.addFirst(factor * grid.meanSpacing());
      if (grid.shape().size() <= SEARCHED * factor * factor) {
        break;
      }
    }
    List<ScalarImage> bands = bands(reference, workers);
    search = new BandCorrelation(bands.getFirst(), false, workers);
    levels = bands.stream().map(band -> new LucasKanade(band, turns)).toList();
  }

  /** Whether a procedure leaves the choice of a method to the job, for a model that this has. */
  static boolean serves(Procedure procedure, Model model, Grid grid) {
    return grid.dimension() == 2
        && Math.min(grid.shape().length(0), grid.shape().length(1)) >= 32
        && (model == Model.TRANSLATION || model == Model.RIGID)
        && procedure.methods().equals(List.of(Procedure.AUTO))
        && procedure.settings().isEmpty();
  }

  /**
   * The transform from the reference to a frame, if one shift stands out and blocks all over the
   * frame agree with it.
   *
   * @param near a recent frame's pose, whose turn is taken as a first guess
   */
  Optional<AffineTransform> place(ScalarImage frame, AffineTransform near, Workers workers) {
    if (!frame.grid().shape().equals(grid.shape())) {
      return Optional.empty();
    }
    List<ScalarImage> bands = bands(frame, workers);
    double[] centre = grid.centre();
    boolean close =
        Math.abs(near.linear(0, 1)) < 0.01
            && Vectors.distance(near.apply(centre), centre)
                < spacings.getFirst() * Math.sqrt(SEARCHED) / 12;
    BandCorrelation.Match match =
        close
            ? search.match(bands.getFirst(), workers)
            : search.match(bands.getFirst(), near, workers);
    if (match.significance() < SIGNIFICANT || match.rival() > RIVAL) {
      return Optional.empty();
    }
    var fit = new LucasKanade.Fit(match.fixedToMoving(), 0, List.of());
    for (int level = Math.min(1, levels.size() - 1); level < levels.size(); level++) {
      fit = levels.get(level).fit(bands.get(level), fit.fixedToMoving());
    }
    return Optional.of(fit).filter(this::isConfirmed).map(LucasKanade.Fit::fixedToMoving);
  }

  private boolean isConfirmed(LucasKanade.Fit fit) {
    // Noise scatters the blocks' steps, but a whole pixel is never agreement.
    double pixels = AGREES / Math.max(AGREES, fit.correlation());
    double tolerance = pixels * grid.meanSpacing() / spacings.getLast();
    List<LucasKanade.Block> agreeing =
        fit.blocks().stream()
            .filter(
                block -> block.shift() < tolerance && block.correlation() > fit.correlation() / 2)
            .toList();
    return agreeing.size() >= AGREEING_BLOCKS
        && energy(agreeing) >= AGREEING_SHARE * energy(fit.blocks());
  }

  private static double energy(List<LucasKanade.Block> blocks) {
    return blocks.stream().mapToDouble(LucasKanade.Block::energy).sum();
  }

  private List<ScalarImage> bands(ScalarImage picture, Workers workers) {
    var pyramid = new Pyramid(picture);
    List<ScalarImage> bands = new ArrayList<>();
    for (double spacing : spacings.reversed()) {
      // The searched level is only searched, so the next one's band will do for it.
      bands.addFirst(
          spacing == spacings.getFirst() && !bands.isEmpty()
              ? new Pyramid(bands.getFirst()).level(spacing, workers)
              : BandPass.ofLevel(pyramid.nearest(spacing, workers), workers));
    }
    return bands;
  }
}
