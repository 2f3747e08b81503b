package org.isophase.api;

import java.util.Optional;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** What a method is asked to do. Immutable. */
public final class RegistrationRequest {
  /** Within so many octaves, the levels of one spacing serve both scans. */
  private static final double SAME_SIZE = 0.375;

  private final Scan fixed;
  private final Scan moving;
  private final Model model;
  private final @Nullable Transform initial;
  private final Settings settings;
  private final Purpose purpose;
  private final @Nullable PlainPose plain;

  /** What stays the same while a method hands the request on with other scans or starts. */
  private record Purpose(
      Intent intent, ResolutionLimit resolution, Guidance guidance, boolean prepared) {}

  private RegistrationRequest(
      Scan fixed,
      Scan moving,
      Model model,
      @Nullable Transform initial,
      Settings settings,
      Purpose purpose) {
    this(fixed, moving, model, initial, settings, purpose, null);
  }

  private RegistrationRequest(
      Scan fixed,
      Scan moving,
      Model model,
      @Nullable Transform initial,
      Settings settings,
      Purpose purpose,
      @Nullable PlainPose plain) {
    int dimension = fixed.grid().dimension();
    if (moving.grid().dimension() != dimension
        || initial != null && initial.dimension() != dimension) {
      throw new IllegalArgumentException(
          "The scans and the initial transform must all have " + dimension + " dimensions");
    }
    this.fixed = fixed;
    this.moving = moving;
    this.model = model;
    this.initial = initial;
    this.settings = settings;
    this.purpose = purpose;
    this.plain = plain;
  }

  /** A request with default settings that starts from the headers. */
  public static RegistrationRequest of(Scan fixed, Scan moving, Model model) {
    return new RegistrationRequest(
        fixed,
        moving,
        model,
        null,
        Settings.DEFAULTS,
        new Purpose(Intent.SEARCH, ResolutionLimit.NONE, Guidance.NONE, false));
  }

  /** This request for other scans. */
  public RegistrationRequest withScans(Scan otherFixed, Scan otherMoving) {
    return new RegistrationRequest(otherFixed, otherMoving, model, initial, settings, purpose);
  }

  /** This request with the scans exchanged, and the inverse of any first guess's linear part. */
  public RegistrationRequest reversed() {
    return new RegistrationRequest(
            moving, fixed, model, hasInitial() ? initial().inverse() : null, settings, purpose)
        .withGuidance(guidance().reversed());
  }

  /** This request for another model. */
  public RegistrationRequest withModel(Model other) {
    return new RegistrationRequest(fixed, moving, other, initial, settings, purpose);
  }

  /** This request with a first guess. */
  public RegistrationRequest withInitial(AffineTransform fixedToMoving) {
    return new RegistrationRequest(fixed, moving, model, fixedToMoving, settings, purpose);
  }

  /** This request with a deformation as its first guess. */
  public RegistrationRequest withInitial(DisplacementField fixedToMoving) {
    return new RegistrationRequest(fixed, moving, model, fixedToMoving, settings, purpose);
  }

  /** This request with other settings. */
  public RegistrationRequest withSettings(Settings other) {
    return new RegistrationRequest(fixed, moving, model, initial, other, purpose);
  }

  /** This request with another intent. */
  public RegistrationRequest withIntent(Intent other) {
    return with(new Purpose(other, resolution(), guidance(), isPrepared()));
  }

  /** This request within other bounds on the levels. */
  public RegistrationRequest withResolution(ResolutionLimit other) {
    return with(new Purpose(intent(), other, guidance(), isPrepared()));
  }

  /** This request with other guidance. */
  public RegistrationRequest withGuidance(Guidance other) {
    return with(new Purpose(intent(), resolution(), other, isPrepared()));
  }

  /** What is known beyond the two scans. A method follows the kinds that its description lists. */
  public Guidance guidance() {
    return purpose.guidance;
  }

  /** This request, marked as having apertures, padding and the instrument's pattern left out. */
  public RegistrationRequest asPrepared() {
    return with(new Purpose(intent(), resolution(), guidance(), true));
  }

  /** Whether it is {@linkplain #asPrepared marked as prepared}, so that none need do that again. */
  public boolean isPrepared() {
    return purpose.prepared;
  }

  /** This request with the pose that its preparation came upon. */
  public RegistrationRequest withPlainPose(PlainPose pose) {
    return new RegistrationRequest(fixed, moving, model, initial, settings, purpose, pose);
  }

  /** The pose, if the scans match plainly. It holds for this request alone: any change drops it. */
  public Optional<PlainPose> plainPose() {
    return Optional.ofNullable(plain);
  }

  private RegistrationRequest with(Purpose other) {
    return new RegistrationRequest(fixed, moving, model, initial, settings, other);
  }

  /** How much the caller knows of the pose; {@link Intent#SEARCH} unless it has said more. */
  public Intent intent() {
    return purpose.intent;
  }

  /** The caller's bounds on the levels. */
  public ResolutionLimit resolution() {
    return purpose.resolution;
  }

  /** The scan that stays where it is. */
  public Scan fixed() {
    return fixed;
  }

  /** The scan that is brought onto the fixed one. */
  public Scan moving() {
    return moving;
  }

  /** The number of axes of both scans. */
  public int dimension() {
    return fixed.grid().dimension();
  }

  /**
   * The factor by which the initial transform enlarges, to the nearest quarter of an octave; 1 if
   * it changes lengths by less than about 30 %. Spacings are those of the fixed space, and this
   * factor takes them to the moving one.
   */
  public double magnification() {
    double octaves = Math.log(Math.abs(initial().determinant())) / dimension() / Math.log(2);
    return Math.abs(octaves) > SAME_SIZE ? Math.pow(2, Math.rint(4 * octaves) / 4) : 1;
  }

  /** The finest detail that both scans resolve: the larger of their mean spacings. */
  public double finestSpacing() {
    return Math.max(fixed.grid().meanSpacing(), moving.grid().meanSpacing() / magnification());
  }

  /**
   * The spacing at which the smaller scan is this many voxels across, but not below the {@linkplain
   * #finestSpacing finest}.
   */
  public double spacingFor(double voxelsAcross) {
    return Math.max(
        finestSpacing(),
        Math.min(fixed.extent(), moving.extent() / magnification()) / voxelsAcross);
  }

  /** The level of the moving scan that shows as much as the fixed scan's at a spacing. */
  public ScalarImage movingLevel(double spacing, Workers workers) {
    return moving.pyramid().nearest(spacing * magnification(), workers);
  }

  /** The family of the change that the method may make to the initial transform. */
  public Model model() {
    return model;
  }

  /** Whether a first guess was given, by the user or by an earlier method. */
  public boolean hasInitial() {
    return initial != null;
  }

  /**
   * The first guess, from fixed to moving points; the identity if there is none. A result includes
   * it.
   */
  public AffineTransform initial() {
    return initial instanceof AffineTransform affine
        ? affine
        : initial instanceof DisplacementField field
            ? field.linear()
            : AffineTransform.identity(dimension());
  }

  /**
   * The first guess if it is a deformation, whose linear part is {@link #initial}. Only requests
   * for the deformable model have one.
   */
  public Optional<DisplacementField> initialField() {
    return initial instanceof DisplacementField field ? Optional.of(field) : Optional.empty();
  }

  /** The values of the parameters. */
  public Settings settings() {
    return settings;
  }
}
