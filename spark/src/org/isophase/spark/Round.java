package org.isophase.spark;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/**
 * One run of a job's shards.
 *
 * @param items that the shards share out; 0 if their number is not known
 * @param arguments the path of {@code bin/isophase}, and then the job's arguments
 */
record Round(String job, int items, List<String> arguments) {
  /** Reads a line of words in Base64, which no file's name can break. */
  static Round parse(String line) {
    List<String> words =
        Stream.of(line.split(" ", -1))
            .map(word -> new String(Base64.getDecoder().decode(word), StandardCharsets.UTF_8))
            .toList();
    return new Round(
        words.get(0), Integer.parseInt(words.get(1)), List.copyOf(words.subList(2, words.size())));
  }
}
