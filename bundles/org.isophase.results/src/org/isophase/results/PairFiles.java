package org.isophase.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.image.Interpolation;

/** The files of one registration, and how to register them. Immutable. */
public final class PairFiles {
  private final Procedure procedure;
  private final Map<Role, Path> files = new TreeMap<>();
  private final Map<Role, Integer> positions = new TreeMap<>();
  private final Map<Role, List<String>> channels = new TreeMap<>();
  private final List<List<Path>> furtherPairs = new ArrayList<>();
  private Optional<Integer> axis = Optional.empty();
  private Optional<Interpolation> interpolation = Optional.empty();

  /** The part that a file plays. */
  public enum Role {
    FIXED("fixed"),
    MOVING("moving"),
    FIXED_MASK("fixedMask"),
    MOVING_MASK("movingMask"),
    /** A transform or a result folder to start from. */
    INITIAL("initial"),
    /** Landmarks to start from instead, paired in their order with {@link #MOVING_POINTS}. */
    FIXED_POINTS("fixedPoints"),
    MOVING_POINTS("movingPoints"),
    /** Landmarks on which the error is only reported, paired with {@link #MOVING_CHECK_POINTS}. */
    FIXED_CHECK_POINTS("fixedCheckPoints"),
    MOVING_CHECK_POINTS("movingCheckPoints"),
    /** Label maps on which the overlap is only reported. */
    FIXED_CHECK_LABELS("fixedCheckLabels"),
    MOVING_CHECK_LABELS("movingCheckLabels"),
    /** Label maps that are aligned beside the images. */
    FIXED_GUIDE_LABELS("fixedGuideLabels"),
    MOVING_GUIDE_LABELS("movingGuideLabels"),
    /** Landmarks that are aligned beside the images. */
    FIXED_GUIDE_POINTS("fixedGuidePoints"),
    MOVING_GUIDE_POINTS("movingGuidePoints"),
    /** Regions that are left out. */
    FIXED_EXCLUDE("fixedExclude"),
    MOVING_EXCLUDE("movingExclude"),
    /** A region of the fixed image that is not bent. */
    KEEP_RIGID("keepRigid");

    private final String member;

    Role(String member) {
      this.member = member;
    }

    /** Its name among the inputs of {@code result.json}. */
    @Override
    public String toString() {
      return member;
    }
  }

  private PairFiles(Procedure procedure) {
    this.procedure = procedure;
  }

  /** Two files and a procedure. */
  public static PairFiles of(Path fixed, Path moving, Procedure procedure) {
    return new PairFiles(procedure)
        .with(Role.FIXED, Optional.of(fixed))
        .with(Role.MOVING, Optional.of(moving));
  }

  /** These files and another, if it is there. */
  public PairFiles with(Role role, Optional<Path> file) {
    return changed(
        copy ->
            file.ifPresent(
                path ->
                    copy.files.put(
                        role, role == Role.INITIAL ? ResultFolder.transformFile(path) : path)));
  }

  /** These files with the interpolation that the user has chosen for the registered image. */
  public PairFiles with(Interpolation chosen) {
    return changed(copy -> copy.interpolation = Optional.of(chosen));
  }

  /**
   * These files with the position that is read of the fixed or the moving one, if one is chosen.
   */
  public PairFiles atPosition(Role role, Optional<Integer> position) {
    return changed(copy -> position.ifPresent(index -> copy.positions.put(role, index)));
  }

  /** These files with the channels that are registered of the fixed or the moving one. */
  public PairFiles withChannels(Role role, List<String> numbersOrNames) {
    return changed(copy -> copy.channels.put(role, List.copyOf(numbersOrNames)));
  }

  /** These files and a further pair that the transform must align too. */
  public PairFiles also(Path fixed, Path moving) {
    return changed(copy -> copy.furtherPairs.add(List.of(fixed, moving)));
  }

  /** These files with the only axis along which the fixed image may bend, if one is chosen. */
  public PairFiles along(Optional<Integer> chosen) {
    return changed(copy -> copy.axis = chosen);
  }

  /** The channels that are registered of a file; none unless they are chosen. */
  public List<String> channels(Role role) {
    return channels.getOrDefault(role, List.of());
  }

  /** The numbers of those channels in the file's image. */
  List<Integer> channelsIn(ImageFile file, Role role) throws InputException {
    List<Integer> numbers = new ArrayList<>();
    for (String choice : channels(role)) {
      numbers.add(ChannelNames.find(choice, file.image(), file.path()));
    }
    return numbers;
  }

  /** The further pairs, each a fixed and a moving file. */
  public List<List<Path>> furtherPairs() {
    return List.copyOf(furtherPairs);
  }

  /** The axis of {@link #along}. */
  public Optional<Integer> axis() {
    return axis;
  }

  /** Every file that is read, those with a role first. */
  public List<Path> paths() {
    return Stream.concat(files.values().stream(), furtherPairs.stream().flatMap(List::stream))
        .toList();
  }

  /** The position that is read of a file, if one is chosen. */
  public Optional<Integer> position(Role role) {
    return Optional.ofNullable(positions.get(role));
  }

  /** The files that have a role, in the order of the roles. */
  public Map<Role, Path> inputs() {
    return Collections.unmodifiableMap(files);
  }

  /** The file in a role, if there is one. */
  public Optional<Path> file(Role role) {
    return Optional.ofNullable(files.get(role));
  }

  /** How to register. */
  public Procedure procedure() {
    return procedure;
  }

  /** That interpolation if the user has chosen it. */
  Optional<Interpolation> chosenInterpolation() {
    return interpolation;
  }

  private PairFiles changed(Consumer<PairFiles> change) {
    PairFiles copy = new PairFiles(procedure);
    copy.files.putAll(files);
    copy.positions.putAll(positions);
    copy.channels.putAll(channels);
    copy.furtherPairs.addAll(furtherPairs);
    copy.axis = axis;
    copy.interpolation = interpolation;
    change.accept(copy);
    return copy;
  }
}
