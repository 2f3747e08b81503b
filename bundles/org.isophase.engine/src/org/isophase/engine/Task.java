package org.isophase.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;

/** Two images to register, and whatever else is known of them. Immutable. */
public final class Task {
  private final Map<Role, Image> images;
  private final Map<Role, String> names;
  private final Map<Role, Integer> channels = new HashMap<>();
  private Procedure procedure = Procedure.DEFAULT;
  private Optional<Transform> initial = Optional.empty();
  private List<LazyImage> full = List.of();

  /** The part that an input plays. */
  public enum Role {
    FIXED,
    MOVING,
    FIXED_MASK,
    MOVING_MASK,
    INITIAL
  }

  private Task(Map<Role, Image> images, Map<Role, String> names) {
    this.images = new HashMap<>(images);
    this.names = new HashMap<>(names);
  }

  /** The task of bringing the moving image onto the fixed one rigidly, from any pose. */
  public static Task of(Image fixed, Image moving) {
    return new Task(Map.of(Role.FIXED, fixed, Role.MOVING, moving), Map.of());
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
    change.accept(copy);
    return copy;
  }
}
