package org.isophase.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isophase.api.Guidance;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;

/** Two images to register, and whatever else is known of them. Immutable. */
public final class Task {
  private final Map<Role, Image> images;
  private final Map<Role, String> names;
  private final Map<Role, Integer> channels = new HashMap<>();
  private Procedure procedure = Procedure.DEFAULT;
  private Optional<Transform> initial = Optional.empty();
  private List<LazyImage> full = List.of();
  private List<FurtherPair> furtherPairs = List.of();
  private Map<Role, List<Integer>> furtherChannels = Map.of();
  private PointPairs guidePoints = PointPairs.NONE;
  private Optional<Integer> along = Optional.empty();
  private boolean twoBodies;

  /** Two more images of the same two subjects, and what messages call them. */
  public record FurtherPair(Image fixed, String fixedName, Image moving, String movingName) {}

  /** The part that an input plays. */
  public enum Role {
    FIXED,
    MOVING,
    FIXED_MASK,
    MOVING_MASK,
    INITIAL,
    FIXED_EXCLUDED,
    MOVING_EXCLUDED,
    FIXED_LABELS,
    MOVING_LABELS,
    RIGID
  }

  private Task(Map<Role, Image> images, Map<Role, String> names) {
    this.images = new HashMap<>(images);
    this.names = new HashMap<>(names);
  }

  /** The task of bringing the moving image onto the fixed one rigidly, from any pose. */
  public static Task of(Image fixed, Image moving) {
    return new Task(Map.of(Role.FIXED, fixed, Role.MOVING, moving), Map.of());
  }

  /** The task of two files, which refusals name, and which may be overviews of large images. */
  public static Task of(ImageFile fixed, ImageFile moving) {
    Task task =
        of(fixed.image(), moving.image())
            .named(Role.FIXED, fixed.path().toString())
            .named(Role.MOVING, moving.path().toString());
    boolean large = fixed.full().isPresent() || moving.full().isPresent();
    return large ? task.overviewsOf(fixed.blocks(), moving.blocks()) : task;
  }

  /** This task for a model. */
  public Task model(Model model) {
    return procedure(procedure.withModel(model));
  }

  /** This task for a caller who knows more, or less, of the pose. */
  public Task intent(Intent intent) {
    return procedure(procedure.withIntent(intent));
  }

  /** This task with other methods or settings. */
  public Task procedure(Procedure other) {
    return changed(task -> task.procedure = other);
  }

  /** This task with a first guess, from fixed to moving points. */
  public Task initial(Transform fixedToMoving) {
    return changed(task -> task.initial = Optional.of(fixedToMoving));
  }

  /** This task with the fixed image used only where a mask, placed by its own grid, is not zero. */
  public Task fixedMask(Image mask) {
    return changed(task -> task.images.put(Role.FIXED_MASK, mask));
  }

  /** The same for the moving image. */
  public Task movingMask(Image mask) {
    return changed(task -> task.images.put(Role.MOVING_MASK, mask));
  }

  /**
   * This task without the voxels of the fixed image where a drawing, such as a lesion's, is not
   * zero.
   */
  public Task fixedExclude(Image drawn) {
    return changed(task -> task.images.put(Role.FIXED_EXCLUDED, drawn));
  }

  /** The same for the moving image. */
  public Task movingExclude(Image drawn) {
    return changed(task -> task.images.put(Role.MOVING_EXCLUDED, drawn));
  }

  /** This task with a further pair that the transform must align too, each placed by its header. */
  public Task also(Image fixed, Image moving) {
    return also(new FurtherPair(fixed, "a further fixed image", moving, "a further moving image"));
  }

  /** The same, with names. */
  public Task also(FurtherPair pair) {
    return changed(
        task -> task.furtherPairs = Stream.concat(furtherPairs.stream(), Stream.of(pair)).toList());
  }

  /**
   * This task by several channels, counted from 0 and paired in their order. The first pair is the
   * one that is judged.
   */
  public Task channels(List<Integer> fixed, List<Integer> moving) {
    if (fixed.isEmpty() || fixed.size() != moving.size()) {
      throw new IllegalArgumentException("The channels " + fixed + " cannot pair with " + moving);
    }
    return channel(Role.FIXED, fixed.getFirst())
        .channel(Role.MOVING, moving.getFirst())
        .changed(
            task ->
                task.furtherChannels =
                    Map.of(
                        Role.FIXED,
                        fixed.stream().skip(1).toList(),
                        Role.MOVING,
                        moving.stream().skip(1).toList()));
  }

  /** This task guided by two label maps, in which equal numbers mark the same structure. */
  public Task guideLabels(Image fixed, Image moving) {
    return changed(
        task -> task.images.putAll(Map.of(Role.FIXED_LABELS, fixed, Role.MOVING_LABELS, moving)));
  }

  /** This task guided by landmarks, in the physical spaces of the two images. */
  public Task guidePoints(PointPairs points) {
    return changed(task -> task.guidePoints = points);
  }

  /** This task with the fixed image not bent where a mask is not zero. */
  public Task keepRigid(Image mask) {
    return changed(task -> task.images.put(Role.RIGID, mask));
  }

  /** This task with a deformation only along one axis of the fixed image: 0, 1 or 2. */
  public Task along(int axis) {
    Objects.checkIndex(axis, 3);
    return changed(task -> task.along = Optional.of(axis));
  }

  /**
   * This task for different individuals, between whom what still differs is noted and not doubted.
   */
  public Task ofTwoBodies() {
    return changed(task -> task.twoBodies = true);
  }

  /** Whether the scans are known to show different individuals. */
  public boolean hasTwoBodies() {
    return twoBodies;
  }

  /** The further pairs of images. */
  public List<FurtherPair> furtherPairs() {
    return furtherPairs;
  }

  /** The channels of the fixed or the moving image that are registered beside its first. */
  public List<Integer> furtherChannels(Role role) {
    return furtherChannels.getOrDefault(role, List.of());
  }

  /** The guiding landmarks; there may be none. */
  public PointPairs guidePoints() {
    return guidePoints;
  }

  /** The only axis along which the fixed image may bend, if one is named. */
  public Optional<Integer> along() {
    return along;
  }

  /** The kinds of guidance that this task holds. */
  public List<Guidance.Kind> guidanceKinds() {
    return Stream.of(Guidance.Kind.values())
        .filter(
            kind ->
                switch (kind) {
                  case PAIRS -> !furtherPairs.isEmpty() || !furtherChannels(Role.FIXED).isEmpty();
                  case LABELS -> images.containsKey(Role.FIXED_LABELS);
                  case LANDMARKS -> guidePoints.size() > 0;
                  case RIGID -> images.containsKey(Role.RIGID);
                  case AXIS -> along.isPresent();
                })
        .toList();
  }

  /**
   * This task with the fixed or the moving image registered by one channel, counted from 0.
   * Otherwise the engine takes an image's brightness, or finds the channels that the two share.
   */
  public Task channel(Role role, int number) {
    return changed(task -> task.channels.put(role, number));
  }

  /** The channel that is named for the fixed or the moving image. */
  public Optional<Integer> channel(Role role) {
    return Optional.ofNullable(channels.get(role));
  }

  /** This task with a name, such as its file's, by which warnings and refusals call an input. */
  public Task named(Role role, String name) {
    return changed(task -> task.names.put(role, name));
  }

  /**
   * This task with its two images taken as {@linkplain Overview overviews} of these. The result is
   * then refined and checked on blocks of their first frames.
   */
  public Task overviewsOf(LazyImage fullFixed, LazyImage fullMoving) {
    return changed(task -> task.full = List.of(fullFixed, fullMoving));
  }

  /** The fixed or the moving image itself, if the task holds an overview of it. */
  public Optional<LazyImage> full(Role role) {
    return role.ordinal() < full.size() ? Optional.of(full.get(role.ordinal())) : Optional.empty();
  }

  /** The image that stays where it is. */
  public Image fixed() {
    return image(Role.FIXED).orElseThrow();
  }

  /** The image that is brought onto the fixed one. */
  public Image moving() {
    return image(Role.MOVING).orElseThrow();
  }

  /** The image in a role, if there is one. */
  public Optional<Image> image(Role role) {
    return Optional.ofNullable(images.get(role));
  }

  /** What messages call an input. */
  public String name(Role role) {
    return names.getOrDefault(
        role,
        switch (role) {
          case FIXED -> "the fixed image";
          case MOVING -> "the moving image";
          case FIXED_MASK -> "the fixed mask";
          case MOVING_MASK -> "the moving mask";
          case INITIAL -> "the initial transform";
          case FIXED_EXCLUDED -> "the region left out of the fixed image";
          case MOVING_EXCLUDED -> "the region left out of the moving image";
          case FIXED_LABELS -> "the fixed labels";
          case MOVING_LABELS -> "the moving labels";
          case RIGID -> "the rigid region";
        });
  }

  /** How to register. */
  public Procedure procedure() {
    return procedure;
  }

  /** The first guess, if there is one. */
  public Optional<Transform> initial() {
    return initial;
  }

  private Task changed(Consumer<Task> change) {
    Task copy = new Task(images, names);
    copy.channels.putAll(channels);
    copy.procedure = procedure;
    copy.initial = initial;
    copy.full = full;
    copy.furtherPairs = furtherPairs;
    copy.furtherChannels = furtherChannels;
    copy.guidePoints = guidePoints;
    copy.along = along;
    copy.twoBodies = twoBodies;
    change.accept(copy);
    return copy;
  }
}
