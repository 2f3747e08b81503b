package org.isophase.engine.internal.blocks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.api.ResolutionLimit;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.registration.search.Agreement;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;
import org.isophase.verdict.BlockVerdict;

/**
 * Takes a result from the overviews of two images down to their full resolution. At each level, a
 * linear transform is corrected by a sample of blocks, and a deformation by all of them. Fresh
 * blocks then check it. Memory does not grow with the images.
 *
 * @param fixed one frame, in the space of its overview
 * @param local registers two blocks that nearly match
 * @param earlier the result on the overviews, whose doubts are kept
 */
public record BlockRefinement(
    LazyImage fixed, LazyImage moving, Plan local, RegistrationResult earlier)
    implements RegistrationService {
  /** A result that is within a voxel at one level is within a block's reach at the next. */
  private static final int LEVEL_RATIO = 4;

  private static final int LINEAR_BLOCKS = 40;
  private static final int CHECKING_BLOCKS = 32;

  /** With fewer matches than this, or than this share of the blocks, a level tells nothing. */
  private static final int LEAST_MATCHES = 8;

  private static final double LEAST_SHARE = 0.2;

  /** In voxels: how far half of the fresh blocks may still bend. */
  private static final double HELD = 0.7;

  /** A block is close to its place already, and has too few voxels for coarse levels. */
  private static final ResolutionLimit BLOCK_LEVELS =
      ResolutionLimit.NONE.noCoarserThan(24).atMostSamples(10_000);

  /** Blocks in one plane say nothing about the direction across it. */
  private static final double RIDGE = 1e-4;

  /** How blocks are registered: by a procedure's last method, as a shift unless they must bend. */
  public static Procedure procedureFor(Procedure whole, MethodDescription last, Model model) {
    return whole
        .withMethods(List.of(last.id()))
        .withModel(model == Model.DEFORMABLE ? model : Collections.min(last.models()))
        .withIntent(Intent.REFINE)
        .withResolution(BLOCK_LEVELS);
  }

  /** Runs as a stage of its own, on a pair with a name. */
  public Stage run(RegistrationRequest overviews, String name, Monitor monitor)
      throws InputException {
    if (Stream.of(fixed, moving)
        .anyMatch(image -> image.grid().dimension() != overviews.dimension())) {
      throw new InputException(
          name,
          "a large image is registered only to one with as many dimensions",
          "give two pictures or two volumes");
    }
    try {
      return Stage.run(this, overviews, monitor);
    } catch (UncheckedIOException e) {
      throw InputException.reading(Path.of(name), e.getCause());
    } catch (RegistrationException e) {
      throw new IllegalStateException("The refinement declines no pair", e);
    }
  }

  @Override
  public MethodDescription description() {
    return MethodDescription.builder("blocks", "Refinement on blocks")
        .summary(
            "Corrects and checks a result of the overviews on blocks of the images themselves.")
        .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE, Model.DEFORMABLE)
        .build();
  }

  @Override
  public RegistrationResult register(RegistrationRequest pair, Monitor monitor) {
    try {
      return refine(pair, monitor);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RegistrationResult refine(RegistrationRequest pair, Monitor monitor) throws IOException {
    Transform transform = earlier.fixedToMoving();
    Evidence evidence = Evidence.NONE;
    for (Doubt doubt : earlier.evidence().doubtValues()) {
      evidence = evidence.withDoubt(doubt);
    }
    List<BlockLevel> levels = levels(pair, LEVEL_RATIO);
    int reached = 0;
    for (BlockLevel level : levels) {
      Monitor part =
          monitor.part(reached / (levels.size() + 1.0), (reached + 1) / (levels.size() + 1.0));
      String scale = " at a spacing of " + length(level.spacing()) + ".";
      if (transform instanceof DisplacementField field) {
        FieldRefinement.Refined refined = new FieldRefinement(pair, level).run(field, part);
        transform = refined.field();
        evidence =
            evidence.withNote(
                refined.matched()
                    + " of "
                    + refined.tiles()
                    + " tiles corrected the field"
                    + scale);
      } else {
        List<double[]> sites = Sites.choose(pair, transform, level.atMost(LINEAR_BLOCKS), reached);
        PointPairs matches = level.match(pair, sites, transform, part);
        evidence =
            evidence.withNote(matches.size() + " of " + sites.size() + " blocks matched" + scale);
        if (!areEnough(matches, sites)) {
          break;
        }
        transform = correction(matches, pair).then((AffineTransform) transform);
      }
      reached++;
    }
    Monitor rest = monitor.part(levels.size() / (levels.size() + 1.0), 1);
    return checked(pair, transform, evidence, rest).withSearched(earlier.searched());
  }

  private static AffineTransform correction(PointPairs matches, RegistrationRequest pair) {
    AffineTransform still = AffineTransform.identity(pair.dimension());
    return matches.fitWithoutOutliers(
        kept ->
            pair.model() == Model.AFFINE
                ? kept.fitAffine(still, RIDGE)
                : pair.model().fit(kept, still));
  }

  /** Judges a transform at the finest level on which fresh blocks match. */
  private RegistrationResult checked(
      RegistrationRequest pair, Transform transform, Evidence evidence, Monitor monitor)
      throws IOException {
    // Where noise hides the finest detail, half the resolution is often enough.
    List<BlockLevel> levels = levels(pair, 2);
    for (BlockLevel level : levels.reversed()) {
      List<double[]> sites = Sites.choose(pair, transform, level.atMost(CHECKING_BLOCKS), -1);
      PointPairs fresh = level.match(pair, sites, transform, monitor);
      if (areEnough(fresh, sites)) {
        if (level != levels.getLast()) {
          monitor.warn(
              "no detail finer than "
                  + length(level.spacing())
                  + " matches between the images, so the result is checked only at that spacing");
        }
        Agreement blocks = level.agreement(pair, fresh.fixed(), transform, monitor.workers());
        Verdict verdict =
            new BlockVerdict(blocks, level.spacing())
                .of(pair.model(), ImageFile.unitOf(fixed.kind()));
        return RegistrationResult.of(
            transform, joined(withUnheldRipple(evidence, fresh, level, pair.model()), verdict));
      }
    }
    return RegistrationResult.of(
        transform,
        evidence.withDoubt(
            Doubt.of(
                "Blocks of the images themselves do not match, so the result rests on their"
                    + " overviews alone.",
                Remedy.of(
                    "look at the registered image closely, and check that both show the same"
                        + " thing"))));
  }

  private static boolean areEnough(PointPairs matches, List<double[]> sites) {
    return matches.size() >= Math.max(LEAST_MATCHES, LEAST_SHARE * sites.size());
  }

  /**
   * The check shifts whole blocks, and so averages away a ripple that blocks which bend still show.
   */
  private Evidence withUnheldRipple(
      Evidence evidence, PointPairs fresh, BlockLevel level, Model model) {
    double left =
        Statistics.median(fresh.distances(AffineTransform.identity(fixed.grid().dimension())));
    return model != Model.DEFORMABLE || left <= HELD * level.spacing()
        ? evidence
        : evidence.withDoubt(
            Doubt.of(
                "Seen closely, the images differ by about "
                    + length(left)
                    + " in ways too fine for the field's grid.",
                Remedy.of("register the part that matters on its own")));
  }

  private static Evidence joined(Evidence before, Verdict verdict) {
    Evidence evidence = before;
    for (Evidence.Figure figure : verdict.evidence().figures()) {
      evidence = evidence.withFigure(figure.name(), figure.value(), figure.unit());
    }
    for (Doubt doubt : verdict.doubts()) {
      evidence = evidence.withDoubt(doubt.prefixed("Seen closely: "));
    }
    return evidence;
  }

  /** From just below the overviews down to the finest spacing that both images have. */
  private List<BlockLevel> levels(RegistrationRequest pair, int ratio) {
    double finest = Math.max(spacing(fixed), spacing(moving));
    double overview =
        Math.max(pair.fixed().grid().meanSpacing(), pair.moving().grid().meanSpacing());
    List<BlockLevel> levels = new ArrayList<>();
    for (double spacing = finest;
        levels.isEmpty() || spacing < overview / Math.sqrt(2);
        spacing *= ratio) {
      LazyImage own = brightness(fixed, spacing, !levels.isEmpty());
      LazyImage other = brightness(moving, spacing, !levels.isEmpty());
      levels.addFirst(new BlockLevel(own, other, Math.max(spacing(own), spacing(other)), local));
    }
    return levels;
  }

  /** Stored levels are often placed half a voxel off, so the last word is never theirs. */
  private static LazyImage brightness(LazyImage image, double spacing, boolean stored) {
    int n = image.grid().dimension();
    double voxels = 1.5 * image.grid().region().voxels() * Math.pow(spacing(image) / spacing, n);
    return Blocks.mapped(
        stored
            ? Blocks.coarse(image, voxels)
            : Blocks.shrunk(image, image.grid().factorsFor(voxels)),
        0,
        block -> Image.of(block.brightness(0, Workers.SERIAL), PixelType.FLOAT32, Workers.SERIAL));
  }

  private static double spacing(LazyImage image) {
    AffineTransform place = image.grid().indexToPhysical();
    return Math.pow(Math.abs(place.determinant()), 1.0 / place.dimension());
  }

  private String length(double length) {
    return new BigDecimal(length).round(new MathContext(2)).stripTrailingZeros().toPlainString()
        + " "
        + ImageFile.unitOf(fixed.kind());
  }
}
