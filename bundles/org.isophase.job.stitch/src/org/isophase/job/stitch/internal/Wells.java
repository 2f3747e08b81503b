package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.registration.graph.Components;

/** Sorts the tiles of a plate into its wells, each of which is a mosaic of its own. */
final class Wells {
  /** A well in a name: as in {@code B03_s2} and {@code WellB3}, or as in {@code r02c03f01}. */
  private static final Pattern IN_NAME =
      Pattern.compile(
          "(?:^|[^A-Za-z0-9]|[Ww]ell)([A-P])(?: -"
              + " )?0?([1-9]|1\\d|2[0-4])(?!\\d)|r(0[1-9]|1[0-6])c(\\d\\d)f\\d");

  /** A well's name becomes a folder's. */
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,30}");

  private Wells() {}

  /** The tiles of each well; of anything but a plate, all of them under an empty name. */
  static Map<String, TileList> of(TileList all, TileCache cache, Linker linker, Monitor monitor)
      throws InputException {
    for (TileList.Entry entry : all.entries()) {
      if (!entry.well().isEmpty() && !PLAIN.matcher(entry.well()).matches()) {
        throw new InputException(
            entry.file(),
            "its well is called " + entry.well(),
            "name wells with letters and digits, such as B03");
      }
    }
    Map<String, TileList> stated = split(all, i -> all.entries().get(i).well());
    if (stated.size() > 1 && !stated.containsKey("")) {
      return stated;
    }
    Map<String, TileList> named = split(all, i -> inName(all.names().get(i)));
    boolean plate =
        named.size() > 1
            && !named.containsKey("")
            && named.values().stream().allMatch(well -> well.entries().size() > 1)
            && !touch(List.copyOf(named.values()), cache, linker, monitor);
    return plate ? named : Map.of("", all);
  }

  private static String inName(String name) {
    Matcher well = IN_NAME.matcher(name);
    if (!well.find()) {
      return "";
    }
    boolean lettered = well.group(1) != null;
    return String.format(
        Locale.ROOT,
        "%c%02d",
        lettered ? well.group(1).charAt(0) : 'A' + Integer.parseInt(well.group(3)) - 1,
        Integer.parseInt(well.group(lettered ? 2 : 4)));
  }

  private static Map<String, TileList> split(TileList all, IntFunction<String> well) {
    Map<String, List<Integer>> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < all.entries().size(); i++) {
      members.computeIfAbsent(well.apply(i), _ -> new ArrayList<>()).add(i);
    }
    Map<String, TileList> wells = new TreeMap<>();
    members.forEach((name, own) -> wells.put(name, all.only(own)));
    return wells;
  }

  /** Rows and columns can be named like wells, but the tiles of two wells never overlap. */
  private static boolean touch(
      List<TileList> wells, TileCache cache, Linker linker, Monitor monitor) throws InputException {
    List<Tile> tiles = new ArrayList<>();
    for (TileList well : wells.subList(0, 2)) {
      tiles.addAll(TileSet.read(well, OptionalDouble.empty(), cache, monitor).tiles());
    }
    Components groups = new Components(tiles.size());
    int first = wells.getFirst().entries().size();
    IntStream.range(0, tiles.size()).forEach(i -> groups.join(i, i < first ? 0 : first));
    return !Discovery.joinQuickly(tiles, groups, cache, linker, monitor).isEmpty();
  }
}
