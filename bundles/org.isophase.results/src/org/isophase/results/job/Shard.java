package org.isophase.results.job;

import java.util.stream.Stream;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;

/**
 * One of {@code count} shares of a job's items, numbered from 1. The items are dealt out in turn.
 */
public record Shard(int number, int count) {
  /** All items. */
  public static final Shard WHOLE = new Shard(1, 1);

  /** The option by which a {@link Cluster}, or a user, tells a process its share. */
  public static final Option<String> OPTION =
      Option.text(
              "shard",
              "I/N",
              "Do only every Nth item, from item I on. Shards may share the output folder.")
          .forScripts();

  /** The option that names the master of a {@link Cluster}. */
  public static final Option<String> SPARK =
      Option.text("spark", "MASTER", "Run the shards on Apache Spark.").forScripts();

  /** The share that the arguments name; all items if they name none. */
  public static Shard of(Arguments arguments) throws InputException {
    String text = arguments.find(OPTION).orElse("1/1");
    OptionValue subject = OptionValue.of(OPTION.key(), text);
    if (arguments.has(OPTION) && arguments.has(SPARK)) {
      throw new InputException(
          subject,
          "Spark makes shards of its own",
          Remedy.of("leave it out when you run").with(SPARK.key()));
    }
    int[] numbers =
        text.matches("\\d{1,9}/\\d{1,9}")
            ? Stream.of(text.split("/")).mapToInt(Integer::parseInt).toArray()
            : new int[2];
    if (numbers[0] < 1 || numbers[0] > numbers[1]) {
      throw new InputException(
          subject, "the value is not allowed", Remedy.of("give I/N with I from 1 to N"));
    }
    return new Shard(numbers[0], numbers[1]);
  }

  /** The refusal of a run on Spark that has left some of its items undone. */
  public static InputException undone(String items, String complaint, Arguments arguments) {
    return SPARK.refusal(
        arguments.get(SPARK),
        "some " + items + " were not done (" + complaint + ")",
        "check that every worker sees the installation, the inputs and the output under the same"
            + " paths");
  }

  /** Whether the item with this index from 0 is among them. */
  public boolean holds(int item) {
    return item % count == number - 1;
  }
}
