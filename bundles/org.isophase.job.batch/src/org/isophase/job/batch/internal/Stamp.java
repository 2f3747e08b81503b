package org.isophase.job.batch.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.isophase.engine.Procedure;
import org.isophase.results.Checksum;
import org.isophase.results.PairFiles;
import org.isophase.results.ResultFolder;

/**
 * The mark that a batch leaves in a row's folder, by which it knows the result to be current.
 *
 * @param request a digest of the version and of what the row asked for
 * @param content one of the inputs' bytes
 * @param dates one of their sizes and dates, which is quicker to check
 * @param table a digest of the place of the table; empty in an older stamp
 * @param pair one of the places of the two images, likewise
 * @param outputs the size and name of each file of the result
 */
record Stamp(
    String request, String content, String dates, String table, String pair, List<String> outputs) {

  static final String FILE = "batch.stamp";

  /** The stamp of the inputs as they are now, with no outputs yet. */
  static Stamp of(PairFiles options, Ownership ownership, Formats formats) throws InputException {
    List<Path> parts = parts(options, formats);
    return new Stamp(
        request(options),
        Checksum.of(parts),
        dates(parts),
        ownership.table(),
        ownership.pair(options),
        List.of());
  }

  static Optional<Stamp> read(Path folder) {
    try {
      List<String> lines = Files.readAllLines(folder.resolve(FILE));
      if (lines.size() < 4) {
        return Optional.empty();
      }
      boolean placed = lines.get(3).matches("places \\w+ \\w+");
      String[] places = placed ? lines.get(3).split(" ") : new String[] {"", "", ""};
      return Optional.of(
          new Stamp(
              lines.get(0),
              lines.get(1),
              lines.get(2),
              places[1],
              places[2],
              lines.subList(placed ? 4 : 3, lines.size())));
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  /** Writes the stamp beside the finished files. */
  void write(Path file) throws IOException {
    try (Stream<Path> files = Files.list(file.getParent())) {
      Files.write(
          file,
          Stream.concat(
                  Stream.of(request, content, dates, "places " + table + " " + pair),
                  files
                      .sorted()
                      // The commit adds to the summary, which shows by itself whether it is whole.
                      .filter(other -> !other.endsWith(ResultFolder.SUMMARY))
                      .map(Stamp::entry))
              .toList());
    }
  }

  /** Whether this earlier stamp vouches for a folder, given that of the inputs now. */
  boolean holds(Stamp now, Path folder) {
    return request.equals(now.request) && content.equals(now.content) && isWhole(folder);
  }

  /** The same without reading the inputs, unless their dates have changed. */
  boolean seemsToHold(PairFiles options, Formats formats, Path folder) throws InputException {
    return request.equals(request(options))
        && isWhole(folder)
        && (dates.equals(dates(parts(options, formats)))
            || content.equals(Checksum.of(parts(options, formats))));
  }

  private boolean isWhole(Path folder) {
    return outputs.stream()
        .allMatch(
            line ->
                line.matches("\\d+ [\\w.-]+")
                    && line.equals(entry(folder.resolve(line.split(" ")[1]))));
  }

  private static String entry(Path file) {
    return file.toFile().length() + " " + file.getFileName();
  }

  /** A procedure as stamps spell it. Stored batches depend on these very letters. */
  static List<String> spelled(Procedure procedure) {
    List<String> words =
        new ArrayList<>(List.of(word("method"), String.join(",", procedure.methods())));
    procedure.model().ifPresent(model -> words.addAll(List.of(word("model"), model.toString())));
    procedure.settings().forEach(setting -> words.addAll(List.of(word("set"), setting)));
    return words;
  }

  private static String word(String key) {
    return "--" + key;
  }

  /** Empty unless the row chooses channels, positions or an axis. */
  private static String choices(PairFiles options) {
    StringBuilder text = new StringBuilder();
    for (PairFiles.Role role : List.of(PairFiles.Role.FIXED, PairFiles.Role.MOVING)) {
      options.channels(role).forEach(channel -> text.append(role + " channel " + channel));
      options.position(role).ifPresent(position -> text.append(role + " position " + position));
    }
    return text + options.axis().map(axis -> "along " + axis).orElse("");
  }

  private static String request(PairFiles options) {
    return Checksum.of(
        Engine.version()
            + spelled(options.procedure())
            + options.inputs().entrySet().stream()
                .map(input -> input.getKey() + "=" + input.getValue().getFileName())
                .toList()
            + choices(options));
  }

  private static String dates(List<Path> parts) {
    return Checksum.of(
        parts.stream()
            .map(part -> entry(part) + " " + part.toFile().lastModified())
            .toList()
            .toString());
  }

  private static List<Path> parts(PairFiles options, Formats formats) throws InputException {
    List<Path> parts = new ArrayList<>();
    for (Path input : options.paths()) {
      parts.addAll(formats.parts(input));
    }
    return parts;
  }
}
