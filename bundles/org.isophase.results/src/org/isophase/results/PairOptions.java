package org.isophase.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.PairFiles.Role;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;

/** The options of one registration, which a command takes as they are and a table as columns. */
public final class PairOptions {
  /** The first operand. */
  public static final Option<Path> FIXED =
      Option.input("fixed", "FIXED", "The image that stays where it is.").operand();

  /** The second operand. */
  public static final Option<Path> MOVING =
      Option.input("moving", "MOVING", "The image that is brought onto it.").operand();

  private static final Option<Path> INITIAL =
      Option.input("initial", "TRANSFORM", "Start from this transform file or result folder.");
  private static final Option<Path> FIXED_POINTS =
      Option.input(
          "fixed-points",
          "FILE",
          "Start from landmarks: these in the fixed image, paired in their order with the moving"
              + " points.");
  private static final Option<Path> MOVING_POINTS =
      Option.input("moving-points", "FILE", "Their partners in the moving image.");
  private static final Option<Path> CHECK_FIXED =
      Option.input(
          "check-fixed",
          "FILE",
          "Report the error on landmarks that take no part: these in the fixed image.");
  private static final Option<Path> CHECK_MOVING =
      Option.input("check-moving", "FILE", "Their partners in the moving image.");
  private static final Option<Path> FIXED_MASK =
      Option.input("fixed-mask", "FILE", "Use the fixed image only where this one is not zero.");
  private static final Option<Path> MOVING_MASK =
      Option.input("moving-mask", "FILE", "Use the moving image only where this one is not zero.");

  private static final Option<List<String>> CHANNEL =
      Option.numbersOrNames(
          "channel",
          "Register by this channel of both images, by its name or its number from 0, or by several"
              + " (default: their brightness, or the channels that they turn out to share).");
  private static final Option<List<String>> FIXED_CHANNEL =
      Option.numbersOrNames("fixed-channel", "The same for the fixed image alone.");
  private static final Option<List<String>> MOVING_CHANNEL =
      Option.numbersOrNames("moving-channel", "The same for the moving image alone.");
  private static final Option<Integer> FIXED_POSITION =
      Option.integer(
          "fixed-position",
          0,
          Integer.MAX_VALUE,
          "Of a fixed file with several stage positions, echoes or other images, read this one,"
              + " counted from 0.");
  private static final Option<Integer> MOVING_POSITION =
      Option.integer("moving-position", 0, Integer.MAX_VALUE, "The same for the moving file.");

  private static final Option<Path> CHECK_LABELS =
      Option.input(
          "check-labels",
          "FIXED MOVING",
          "Report the overlap of two label maps that take no part.");
  private static final Option<Path> ALSO =
      Option.input(
              "also",
              "FIXED MOVING",
              "A further pair, such as another contrast, that the same transform must align.")
          .repeated();
  private static final Option<Path> GUIDE_LABELS =
      Option.input(
          "guide-labels",
          "FIXED MOVING",
          "Two label maps to align beside the images. Equal numbers mark the same structure.");
  private static final Option<Path> GUIDE_POINTS =
      Option.input(
          "guide-points",
          "FIXED MOVING",
          "Two files of landmarks to align beside the images, paired in their order. The method"
              + " landmarks fits them alone.");
  private static final Option<Path> FIXED_EXCLUDE =
      Option.input(
          "fixed-exclude",
          "MASK",
          "Leave out the fixed image where this one is not zero, such as a lesion or an implant.");
  private static final Option<Path> MOVING_EXCLUDE =
      Option.input("moving-exclude", "MASK", "The same for the moving image.");
  private static final Option<Path> KEEP_RIGID =
      Option.input(
          "keep-rigid",
          "MASK",
          "Do not bend the fixed image where this one is not zero, such as in bone.");
  private static final List<String> AXES = List.of("i", "j", "k");
  private static final Option<String> ALONG =
      Option.choice(
          "along", "AXIS", AXES, "Deform only along this axis of the fixed image: i, j or k.");

  /** All but the operands and those of the procedure, in the order in which to show them. */
  public static final List<Option<?>> FURTHER =
      List.of(
          INITIAL,
          FIXED_POINTS,
          MOVING_POINTS,
          FIXED_MASK,
          MOVING_MASK,
          FIXED_EXCLUDE,
          MOVING_EXCLUDE,
          ALSO,
          GUIDE_LABELS,
          GUIDE_POINTS,
          KEEP_RIGID,
          ALONG,
          CHECK_FIXED,
          CHECK_MOVING,
          CHECK_LABELS,
          CHANNEL,
          FIXED_CHANNEL,
          MOVING_CHANNEL,
          FIXED_POSITION,
          MOVING_POSITION);

  private PairOptions() {}

  /** What the arguments ask for. */
  public static PairFiles files(Arguments arguments, Procedure procedure) throws InputException {
    checkPaired(arguments, FIXED_POINTS, MOVING_POINTS);
    checkPaired(arguments, CHECK_FIXED, CHECK_MOVING);
    if (arguments.has(INITIAL) && arguments.has(FIXED_POINTS)) {
      throw INITIAL.refusal("the landmarks give a start too", "leave out one of them");
    }
    List<String> inFixed = channels(arguments, FIXED_CHANNEL);
    List<String> inMoving = channels(arguments, MOVING_CHANNEL);
    if (inFixed.size() != inMoving.size() && Math.max(inFixed.size(), inMoving.size()) > 1) {
      throw (inFixed.size() < inMoving.size() ? FIXED_CHANNEL : MOVING_CHANNEL)
          .refusal("several channels are paired in their order", "name as many for both images");
    }
    PairFiles files =
        PairFiles.of(arguments.get(FIXED), arguments.get(MOVING), procedure)
            .withChannels(Role.FIXED, inFixed)
            .withChannels(Role.MOVING, inMoving)
            .atPosition(Role.FIXED, arguments.find(FIXED_POSITION))
            .atPosition(Role.MOVING, arguments.find(MOVING_POSITION))
            .along(arguments.find(ALONG).map(AXES::indexOf))
            .with(Role.FIXED_MASK, arguments.find(FIXED_MASK))
            .with(Role.MOVING_MASK, arguments.find(MOVING_MASK))
            .with(Role.FIXED_EXCLUDE, arguments.find(FIXED_EXCLUDE))
            .with(Role.MOVING_EXCLUDE, arguments.find(MOVING_EXCLUDE))
            .with(Role.KEEP_RIGID, arguments.find(KEEP_RIGID))
            .with(Role.INITIAL, arguments.find(INITIAL))
            .with(Role.FIXED_POINTS, arguments.find(FIXED_POINTS))
            .with(Role.MOVING_POINTS, arguments.find(MOVING_POINTS))
            .with(Role.FIXED_CHECK_POINTS, arguments.find(CHECK_FIXED))
            .with(Role.MOVING_CHECK_POINTS, arguments.find(CHECK_MOVING));
    files =
        both(files, arguments.all(CHECK_LABELS), Role.FIXED_CHECK_LABELS, Role.MOVING_CHECK_LABELS);
    files =
        both(files, arguments.all(GUIDE_LABELS), Role.FIXED_GUIDE_LABELS, Role.MOVING_GUIDE_LABELS);
    files =
        both(files, arguments.all(GUIDE_POINTS), Role.FIXED_GUIDE_POINTS, Role.MOVING_GUIDE_POINTS);
    List<Path> further = arguments.all(ALSO);
    for (int i = 0; i < further.size(); i += 2) {
      files = files.also(further.get(i), further.get(i + 1));
    }
    return arguments.find(Options.INTERPOLATION).map(files::with).orElse(files);
  }

  private static List<String> channels(Arguments arguments, Option<List<String>> own) {
    return arguments.find(own).or(() -> arguments.find(CHANNEL)).orElse(List.of());
  }

  private static PairFiles both(PairFiles files, List<Path> pair, Role fixed, Role moving) {
    return pair.isEmpty()
        ? files
        : files.with(fixed, Optional.of(pair.getFirst())).with(moving, Optional.of(pair.getLast()));
  }

  private static void checkPaired(Arguments arguments, Option<Path> one, Option<Path> other)
      throws InputException {
    if (arguments.has(one) != arguments.has(other)) {
      throw (arguments.has(one) ? other : one)
          .refusal("it is required", "give the landmarks of both images");
    }
  }
}
